//! `frattini size`, `member` and `recognise`.

use ff_core::Permutation;
use serde_json::json;

use crate::{frattini, save};

#[test]
fn permutations_and_matrices_generate_groups() {
    assert_eq!(frattini("size -", "[(1,2,3,4,5), (1,2,3)]").text(), "order: 60 = 2^2 * 3 * 5\n");
    let borel = frattini("size - --field 1000003 --json", "1 1\n0 1\n\n2 0\n0 1\n");
    assert_eq!(borel.json(), json!({"field": 1_000_003, "order": "1000005000006"}));
    assert_eq!(frattini("size - --json", "[ [[Z(5),0*Z(5)],[0*Z(5),Z(5)^0]], (1,2) ]").json()["order"], "32");
    assert_eq!(frattini("size - --json", "[]").json(), json!({"order": "1"}));
}

#[test]
fn sl2_needs_no_orbits() {
    let alone = frattini("size - --field 1000003 --memory 1 --json", "1 1\n0 1\n\n1 0\n1 1\n");
    assert_eq!(alone.json()["order"], "1000009000026000024");
    let twice = "1 1 0 0\n0 1 0 0\n0 0 1 1\n0 0 0 1\n\n1 0 0 0\n1 1 0 0\n0 0 1 0\n0 0 1 1\n";
    assert_eq!(frattini("size - --field 1000003 --memory 1 --json", twice).json()["order"], "1000009000026000024");
}

#[test]
fn long_orbits_leave_the_order_undecided() {
    let module = frattini("build factor - 23a --field 7", include_str!("../../../../docs/data/m24.g"));
    let outcome = frattini("size - --memory 0 --json", module.text());
    let answer = outcome.json();
    assert_eq!((outcome.status, answer.get("order")), (3, None));
    assert!(outcome.err.contains("memory"), "{}", outcome.err);
    assert_eq!((&answer["likely_order"], &answer["failed_node"]), (&json!("244823040"), &json!(2)));
    assert_eq!((&answer["tree"][1]["name"], answer["tree"][1].get("order")), (&json!("M24"), None));
}

const WREATH: &str = "[(1,2,3,4,5), (1,2), (1,6)(2,7)(3,8)(4,9)(5,10)]";

#[test]
fn an_order_without_its_proof_is_probable() {
    let outcome = frattini("recognise - --no-proof --json", WREATH);
    assert_eq!((outcome.status, outcome.json().get("order")), (3, None));
    assert_eq!(outcome.json()["probable_order"], "28800");
}

#[test]
fn the_structure_is_told_and_drawn() {
    let answer = frattini("recognise - --json", WREATH).json();
    assert_eq!((&answer["order"], &answer["class"]), (&json!("28800"), &json!("imprimitive")));
    assert_eq!(answer["sets"], json!([[1, 2, 3, 4, 5], [6, 7, 8, 9, 10]]));
    assert_eq!(answer["factors"][1], json!({"name": "A5", "multiplicity": 2, "order": "60"}));
    assert_eq!(answer["tree"][1]["role"], "action on 2 blocks");
    assert!(frattini("recognise - --dot", WREATH).text().contains("0 -> 1 [label=\"action on 2 blocks\"];"));
    frattini("recognise -", "[]").is_refusal(&["no generators"]);
}

#[test]
fn members_get_programs() {
    let generators = ["(1,2,3,4,5)", "(1,2,3)"];
    save("member-a5.g", format!("[{}]", generators.join(",")));
    let elements = "[(1,2)(3,4), (1,2), (1,2)(6,7), ()]";
    assert_eq!(
        frattini("member member-a5.g - --json", elements).json(),
        json!({"members": [true, false, false, true]})
    );

    let programs = &frattini("member member-a5.g - --programs --json", elements).json()["programs"];
    assert!(programs[1].is_null());
    let mut values = Vec::from_iter(generators.map(|text| text.parse::<Permutation>().unwrap()));
    for line in programs[0]["lines"].as_array().unwrap() {
        let operands =
            Vec::from_iter(line.as_array().unwrap().iter().map(|i| &values[i.as_u64().unwrap() as usize - 1]));
        values.push(match operands[..] {
            [g, h] => g * h,
            [g] => g.inverse(),
            _ => Permutation::identity(0),
        });
    }
    assert_eq!(values[programs[0]["result"].as_u64().unwrap() as usize - 1].to_string(), "(1,2)(3,4)");
}

#[test]
fn a_matrix_that_is_in_no_such_group_is_refused() {
    save("member-shear.txt", "1 1\n0 1\n");
    assert_eq!(
        frattini("member member-shear.txt - --field 5 --json", "1 3\n0 1\n\n2 0\n0 1\n").json()["members"],
        json!([true, false])
    );
    frattini("member member-shear.txt - --field 5", "1 2\n3 1\n").is_refusal(&["<stdin>:1:1", "singular"]);
    frattini("member member-shear.txt - --field 5", "2\n").is_refusal(&["<stdin>:1:1", "dimensions 2 and 1"]);
}

#[test]
fn the_generator_at_fault_is_named() {
    frattini("size - --field 5", "1 0\n0 1\n\n1 2\n3 1\n").is_refusal(&["<stdin>:4:1", "singular"]);
    frattini("size - --field 5", "1 0\n0 1\n\n2\n").is_refusal(&["<stdin>:4:1", "dimensions 2 and 1"]);
    frattini("size -", "1 0\n0 1\n").is_refusal(&["<stdin>:1:1", "--field"]);
}
