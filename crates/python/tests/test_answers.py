"""Calls that no example makes, against known values and against their definitions."""

import io
import itertools
from pathlib import Path

import frattini as fr
import pytest

Q8 = fr.PGroup("< i, j | i^j = i^-1, j^i = j^-1 >", prime=2)


def test_matrices() -> None:
    a, b = (fr.Matrix.random_invertible(9, 4, seed=seed) for seed in (1, 2))
    assert fr.Matrix.random(9, 2, 3, seed=1) == fr.Matrix.random(9, 2, 3, seed=1) != fr.Matrix.random(9, 2, 3, seed=2)
    assert (a ** (a.order() * 2**70 + 1), a ** -(a.order() * 2**70 + 1)) == (a, a.inverse())
    assert (a ** a.order()).is_identity()
    assert (a ** a.projective_order()).as_scalar() is not None
    assert (-a + a).is_zero()
    assert a.frobenius()[1, 2] == a[1, 2] ** 3
    assert a.reshape(1, 16)[0] == tuple(itertools.chain(*a))
    for square in fr.Matrix.exterior_square, fr.Matrix.symmetric_square:
        assert square(a @ b) == square(a) @ square(b)
    assert sum(u.dimension for _, u in a.primary_decomposition()) == 4
    form = a.rational_form()
    assert form.basis @ a == form.matrix @ form.basis
    assert b not in a.centraliser()
    assert a in a.centraliser()


def test_groups_with_no_generators_or_other_degrees() -> None:
    trivial = fr.Group([], identity=fr.Matrix.identity(3, 2))
    assert (trivial.order(), trivial.class_count(), list(trivial)) == (1, 1, [trivial.identity])
    assert (fr.Group([]).order(), fr.Permutation([1, 0]) in fr.Group([])) == (1, False)
    s3, far = fr.Group("Sym(3)"), fr.Permutation.from_cycles([[2, 7]])
    assert (far in s3, trivial.identity in s3, far in trivial, [1, 0] in s3) == (False, False, False, True)
    assert (s3.centraliser(far).order(), s3.normal_closure(far).order(), s3.program(far)) == (2, 24, None)


def test_subgroups() -> None:
    group = fr.Group("GL(3, 3)")
    sylow, g = group.sylow_subgroup(13), next(group.random_elements(seed=1))
    other = fr.Group([x.conjugate_by(g) for x in sylow.generators])
    found = group.conjugate_subgroups(sylow, other)
    assert fr.Group([x.conjugate_by(found) for x in sylow.generators]) == other < group
    assert fr.Group(group.few_generators()).probable_order() == group.order() == 11232
    assert group.is_generation_proved
    assert group.program(g).evaluate(group.generators) == g
    assert [len(group.orbit(point, projective=True)) for point in ([1, 0, 0], fr.Subspace(3, [[1, 0, 0]]))] == [13, 13]
    assert len(fr.Group([fr.Permutation.random(9, seed=seed) for seed in range(4)]).orbit({0, 1})) == 36


def test_geometric_classes() -> None:
    blown = fr.Group([g.blow_up(3) for g in fr.Group("SL(2, 9)").generators])
    assert blown.field_structure().degree == blown.module().endomorphism_degree() == 2
    assert fr.Group([g.over(25) for g in fr.Group("SL(2, 5)").generators]).subfield_basis().subfield == fr.Field(5)
    assert fr.Group("GL(2, 3)").extraspecial_subgroup().prime == 2
    assert fr.Group.classical("GO+", 4, 5).induced_product().count == 2
    twisted = fr.Group.classical("Omega-", 4, 3)
    assert twisted.tensor_decomposition() is None
    assert twisted.find_tensor_over_larger_field().basis.field == fr.Field(9)
    assert fr.Group("SL(4, 3)").find_semilinear_tensor() is None


def test_modules_and_algebras() -> None:
    module = fr.Group("Sym(4)").module(2)
    lattice, basis = module.submodule_lattice(), fr.Matrix.random_invertible(2, 4, seed=1)
    assert module.proper_submodule() in list(lattice)
    assert list(lattice.minimal_submodules()) == [module.socle()]
    assert (lattice.radical_series().layer_dimensions, len(lattice.factors)) == ([1, 2, 1], 2)
    assert module.over(4).endomorphisms().dimension == 2
    assert module.in_basis(basis).generators == [basis @ g @ basis**-1 for g in module.generators]
    algebra = fr.Algebra(module)
    assert algebra.random_element() in algebra
    assert all(x in algebra.radical() for x in algebra.radical_powers()[-1].basis())
    assert len(list(algebra.basis())) == algebra.dimension
    assert fr.FormSystem([fr.Form("alternating", fr.Matrix.zero(3, 2, 2))]).radical().dimension == 2
    with pytest.raises(fr.Undecided) as caught:
        lattice.hasse_diagram(2)
    assert caught.value.known == {"count": 4}


def test_p_groups() -> None:
    assert sorted(c.size for c in Q8.conjugacy_classes()) == [1, 1, 2, 2, 2]
    assert (Q8.class_sizes(), Q8.nuclear_rank(), Q8.p_cover().multiplicator.order()) == ({1: 2, 2: 3}, 0, 4)
    assert (Q8.normal_closure(Q8("i")).order(), Q8("i") ** (2**70 + 3)) == (4, Q8("i^-1"))
    assert Q8.automorphism_group([Q8.subgroup(Q8("i"))]).order() == 8
    assert fr.PGroup.elementary_abelian(2, 2).schur_cover().source.order() == 8
    assert fr.PGroup(Q8, p_class=1)("i").order() == 2
    assert fr.PGroup(f"PcGroupCode({Q8.code()}, 8)").isomorphism_to(Q8) is not None
    assert fr.PresentedGroup(Q8.to_notation()).order() == fr.PresentedGroup(str(Q8)).order() == 8
    assert "abelian" in fr.PresentedGroup("< a, b | a^2 >").why_infinite()
    assert fr.read_group(io.StringIO(str(Q8))).permutation_group().class_count() == 5
    matrices = fr.Group("GL(2, 7)").sylow_subgroup(2)
    group = fr.PGroup(matrices)
    assert {group.lift(x) for x in group} == set(matrices)


def test_shards_make_the_whole(tmp_path: Path) -> None:
    descendants = fr.PGroup.elementary_abelian(2, 3).descendants()
    left = [descendants.count_shard(shard, 3, tmp_path) for shard in range(3)]
    assert left[0] > left[2] == 0
    assert (
        descendants.counts(checkpoint=tmp_path)
        == descendants.counts()
        == {16: 4, 32: 15, 64: 28, 128: 15, 256: 4, 512: 1}
    )
    question = fr.Enumeration(3, 2, family="associative")
    for work in question.formulas_shard, lambda *share: question.values_shard(*share, [4]):
        assert [work(shard, 2, tmp_path) > 0 for shard in range(2)] == [True, False]
    formulas = question.formulas_over_fields()
    assert 4 in question.verify(formulas)
    assert question.formulas(checkpoint=tmp_path)[0](5) == formulas[0](5)
    assert question.values([4], checkpoint=tmp_path) == [[formulas[0](4)]]
