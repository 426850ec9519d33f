//! Groups of matrices and of permutations.

use conjugacy::ConjugacyClass;
use ff_core::{BigUint, Field, Matrix, Permutation, Subspace};
use meataxe::Module;
use meataxe::group::{
    Action, ClassicalGroup, Group, GroupElement, OnLines, OnPoints, OnSets, OnSubspaces, OnVectors, Orbit,
};
use pgroup::unipotent::{CanonicalForm, UnipotentGroup};

use super::known::{AnyGroup, Known, Wanted, either, unproved};
use super::permutations::expect_degree;
use crate::call::{Call, operations};
use crate::failure::{Failure, Outcome};
use crate::object::{Native, natives};
use crate::stream::stream;
use crate::value::{Argument, IntoValue, Value, record};

/// Elements of whichever kind the group has.
fn elements<R: Native + Clone>(list: &Value) -> Outcome<Vec<R>> {
    Ok(Vec::<&R>::read(list)?.into_iter().cloned().collect())
}

fn element<R: Native>(value: &Value) -> Outcome<&R> {
    <&R>::read(value)
}

impl<E: IntoValue> IntoValue for ConjugacyClass<E> {
    fn into_value(self) -> Value {
        record!(ConjugacyClass(self.representative, self.element_order, self.size, self.centraliser_order))
    }
}

/// The questions about an orbit, whatever its action.
trait Questions: Send + Sync {
    fn length(&self) -> usize;
    fn points(&self) -> Value;
    fn position(&self, point: &Value) -> Outcome;
    fn transporter(&self, point: &Value) -> Outcome;
    fn permutations(&self, call: &mut Call) -> Outcome;
    fn stabiliser(&self, call: &mut Call) -> Outcome;
}

impl<E, A> Questions for Orbit<E, A>
where
    Self: Send + Sync,
    E: GroupElement + IntoValue,
    Group<E>: IntoValue,
    A: Action<E, Point: IntoValue + for<'a> Argument<'a>>,
{
    fn length(&self) -> usize {
        self.length()
    }

    fn points(&self) -> Value {
        Value::list(self.points())
    }

    fn position(&self, point: &Value) -> Outcome {
        Ok(self.position(&Argument::read(point)?)?.into_value())
    }

    fn transporter(&self, point: &Value) -> Outcome {
        Ok(self.transporter(&Argument::read(point)?)?.into_value())
    }

    fn permutations(&self, call: &mut Call) -> Outcome {
        Ok(IntoValue::into_value(self.permutations(call)?))
    }

    fn stabiliser(&self, call: &mut Call) -> Outcome {
        Ok(self.stabiliser(call)?.into_value())
    }
}

struct AnyOrbit(Box<dyn Questions>, Option<Field>);

natives! {
    AnyOrbit as Orbit |orbit| { field: orbit.1.as_ref(), }
}

fn orbit(group: &AnyGroup, action: &str, point: &Value, call: &mut Call) -> Outcome<Box<dyn Questions>> {
    let (matrices, permutations) =
        (|| group.matrices().map(Known::informed), || group.permutations().map(Known::informed));
    Ok(match action {
        "points" => Box::new(permutations()?.orbit(OnPoints, &Argument::read(point)?, call)?),
        "sets" => Box::new(permutations()?.orbit(OnSets, &Argument::read(point)?, call)?),
        "vectors" => Box::new(matrices()?.orbit(OnVectors, element(point)?, call)?),
        "lines" => Box::new(matrices()?.orbit(OnLines, element(point)?, call)?),
        "subspaces" => Box::new(matrices()?.orbit(OnSubspaces, element(point)?, call)?),
        _ => return Err(Failure::bad_input("the actions are on points, sets, vectors, lines and subspaces")),
    })
}

fn unipotent<'a>(group: &'a AnyGroup, call: &mut Call) -> Outcome<&'a UnipotentGroup> {
    let known = group.matrices()?;
    if let Some(found) = known.unipotent.get() {
        return Ok(found);
    }
    let found = UnipotentGroup::new(&known.group, call)?;
    Ok(known.unipotent.get_or_init(|| found))
}

fn canonical<T: Native + Clone>(found: &CanonicalForm<T>) -> Outcome {
    let (transporter, base) = (found.transporter(), found.stabiliser());
    let stabiliser = Group::with_identity(transporter, base.elements().to_vec())?.with_order(base.order());
    Ok(record!(CanonicalForm(found.form().clone(), transporter.clone(), stabiliser)))
}

operations! { call;
    Cubic group_of_matrices(field: &Field, d: usize, generators: Vec<Matrix>, order: Option<BigUint>) => {
        call.expect(field, d, d)?;
        order.into_iter().fold(Group::with_dimension(field, d, generators)?, Group::with_order)
    };
    Linear group_of_permutations(degree: usize, generators: Vec<Permutation>, order: Option<BigUint>) => {
        expect_degree(degree, call)?;
        order.into_iter().fold(Group::with_degree(degree, generators)?, Group::with_order)
    };
    Search group_classical(family: &str, d: usize, q: u64) => {
        call.expect(&Field::new(q)?, d, d)?;
        let classical = ClassicalGroup::new(family.parse()?, d, q)?;
        let group = classical.group().with_order(classical.order());
        AnyGroup::defined(group, true, Box::new(move |g, _| Ok(classical.contains(g))))
    };
    Linear group_generators(group: &AnyGroup) => either!(group => group.group.generators().to_vec());
    Linear group_identity(group: &AnyGroup) => either!(group => group.group.identity().clone());
    Instant group_is_generation_proved(group: &AnyGroup) => either!(group => group.is_generation_proved);
    Cubic group_order(group: &AnyGroup) => either!(group => group.order(call)?);
    Cubic group_contains(group: &AnyGroup, g: &Value) => either!(group => group.contains(element(g)?, call)?);
    Search group_probable_order(group: &AnyGroup) => {
        either!(group => group.any_tree(Wanted::default(), false, call)?.order().divisor().clone())
    };
    Search group_tree(group: &AnyGroup) => {
        either!(group => &group.tree(Wanted { structure: true, programs: false }, call)?.root())
    };
    Search group_composition_factors(group: &AnyGroup) => either!(group => {
        let factors = group.tree(Wanted { structure: true, programs: false }, call)?.composition_factors(call)?;
        let list = Value::list(factors.iter().map(|factor| {
            record!(CompositionFactor(factor.name(), factor.order().clone(), factor.multiplicity(), factor.is_proved()))
        }));
        if !factors.iter().all(|factor| factor.is_proved()) {
            let reason = "some factor is not proved to be the simple group of its name; more memory may help";
            return Err(Failure::undecided(reason).knowing("factors", list));
        }
        list
    });
    Search group_program(group: &AnyGroup, g: &Value) => either!(group => {
        let tree = group.any_tree(Wanted { programs: true, structure: false }, true, call)?;
        let program = tree.program(element(g)?, call)?;
        if program.is_none() && !tree.is_proved() {
            return Err(unproved(&tree.root()));
        }
        let widen = |line: Vec<(usize, i8)>| Value::list(line.into_iter().map(|(place, n)| (place, i64::from(n))));
        program.map(|program| {
            let count = group.group.generators().len();
            record!(StraightLineProgram(count, Value::list(program.lines(count).into_iter().map(widen))))
        })
    });
    Search group_random_elements(group: &AnyGroup) => {
        let field = group.own_field();
        either!(group => stream!(call, field, [group], |context| for g in {
            let mut source = group.group.random_elements(context)?;
            std::iter::repeat_with(move || source.draw(context))
        } => g))
    };
    Search group_few_generators(group: &AnyGroup) => either!(group => group.ambient().few_generators(call)?);
    Search group_derived_subgroup(group: &AnyGroup) => either!(group => group.informed().derived_subgroup(call)?);
    Search group_normal_closure(group: &AnyGroup, h: &Value) => {
        either!(group => group.informed().normal_closure(&elements(h)?, call)?)
    };
    Search group_centraliser(group: &AnyGroup, h: &Value) => either!(group => group.ambient().centraliser(&elements(h)?, call)?);
    Search group_normaliser(group: &AnyGroup, h: &Value) => either!(group => group.ambient().normaliser(&elements(h)?, call)?);
    Search group_intersection(group: &AnyGroup, h: &Value) => {
        either!(group => group.ambient().intersection(&elements(h)?, call)?)
    };
    Search group_conjugate_elements(group: &AnyGroup, x: &Value, y: &Value) => {
        either!(group => group.ambient().conjugate_elements(&elements(x)?, &elements(y)?, call)?)
    };
    Search group_conjugate_subgroups(group: &AnyGroup, h: &Value, k: &Value) => {
        either!(group => group.ambient().conjugate_subgroups(&elements(h)?, &elements(k)?, call)?)
    };
    Search group_sylow_subgroup(group: &AnyGroup, p: u64) => either!(group => group.ambient().sylow_subgroup(p, call)?);
    Search group_set_stabiliser(group: &AnyGroup, points: Vec<usize>) => {
        group.permutations()?.ambient().set_stabiliser(&points, call)?
    };
    Search group_class_count(group: &AnyGroup) => either!(group => group.ambient().class_count(call)?);
    Search group_class_sizes(group: &AnyGroup) => either!(group => group.ambient().class_sizes(call)?);
    Search group_conjugacy_classes(group: &AnyGroup) => {
        let field = group.own_field();
        either!(group => stream!(call, field, [group], |context| for class in group.ambient().conjugacy_classes(context)? => class?))
    };

    Search group_simple_modules(group: &AnyGroup, field: &Field) => either!(group => {
        Value::list(group.informed().simple_modules(field, call)?.iter().map(|simple| simple.module().clone()))
    });
    Search group_restrict(group: &AnyGroup, module: &Module, h: &Value) => {
        either!(group => group.informed().restrict(module, &elements(h)?, call)?)
    };
    Search group_induce(group: &AnyGroup, h: &Value, module: &Module) => either!(group => {
        group.informed().induce(&Group::with_identity(group.group.identity(), elements(h)?)?, module, call)?
    });
    Search group_first_cohomology(group: &AnyGroup, module: &Module) => {
        either!(group => group.informed().first_cohomology(module, call)?)
    };

    Search group_canonical_subspace(group: &AnyGroup, u: &Subspace) => {
        canonical(&unipotent(group, call)?.base().canonical_subspace(u, call)?)?
    };
    Search group_canonical_vector(group: &AnyGroup, v: &Matrix) => {
        canonical(&unipotent(group, call)?.base().canonical_vector(v, call)?)?
    };

    Search group_orbit(group: &AnyGroup, action: &str, point: &Value) => {
        AnyOrbit(orbit(group, action, point, call)?, group.own_field().cloned())
    };
    Instant orbit_length(orbit: &AnyOrbit) => orbit.0.length();
    Search orbit_points(orbit: &AnyOrbit) => orbit.0.points();
    Cubic orbit_position(orbit: &AnyOrbit, point: &Value) => orbit.0.position(point)?;
    Search orbit_transporter(orbit: &AnyOrbit, point: &Value) => orbit.0.transporter(point)?;
    Search orbit_permutations(orbit: &AnyOrbit) => orbit.0.permutations(call)?;
    Search orbit_stabiliser(orbit: &AnyOrbit) => orbit.0.stabiliser(call)?;
}
