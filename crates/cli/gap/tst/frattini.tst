# Each function beside GAP's own answer. The packages SmallGrp and AutPGrp are needed.
gap> START_TEST("frattini.tst");
gap> LoadPackage("frattini", false) and LoadPackage("smallgrp", false) and LoadPackage("autpgrp", false);
true

# Whether a group came back with this size, and whether its generators bear that out.
gap> HasTrueSize := {G, n} -> HasSize(G) and Size(G) = n and Size(GroupWithGenerators(GeneratorsOfGroup(G), One(G))) = n;;

# Whether a group came back as the elements of G that pass a test.
gap> IsAllOf := {H, G, test} -> HasTrueSize(H, Number(G, test)) and ForAll(GeneratorsOfGroup(H), test);;
gap> IsIsomorphism := function(map, P, Q)
>   local images;
>   images := List(GeneratorsOfGroup(P), x -> Image(map, x));
>   return IsIdenticalObj(Source(map), P) and IsIdenticalObj(Range(map), Q) and Size(P) = Size(Q)
>          and Subgroup(Q, images) = Q and GroupHomomorphismByImages(P, Q, GeneratorsOfGroup(P), images) <> fail;
> end;;
gap> Ids := groups -> SortedList(List(groups, IdGroup));;
gap> Conjugated := {M, x} -> GModuleByMats(List(M.generators, g -> g^x), M.field);;

#
# Matrices go there and back over every kind of field, at lengths around the ends of bytes and slices.
gap> fields := [2, 3, 4, 5, 8, 9, 16, 17, 27, 64, 251, 256, 257, 625, 65521, 65536, 65537, 3^11, 2^61 - 1];;
gap> folder := DirectoryTemporary();;
gap> path := Filename(folder, "it's a $file");;
gap> Filtered(fields, function(q)
>   local matrices;
>   matrices := List([1, 2, 7, 8, 9, 35, 36, 56, 57, 113], n -> RandomMat(2, n, GF(q)));
>   Frattini.Write(path, matrices, "magma" : field := q);
>   return Frattini.Read(path) <> matrices;
> end);
[  ]
gap> Filtered(fields, function(q)
>   local M, x, found;
>   M := GModuleByMats([RandomMat(11, 11, GF(q)), RandomMat(11, 11, GF(q))], GF(q));
>   x := RandomInvertibleMat(11, GF(q));
>   found := Frattini.IsomorphismModules(M, Conjugated(M, x));
>   return ForAny(M.generators, g -> g * found <> found * g^x) or RankMat(found) < 11;
> end);
[  ]
gap> Frattini.Write(path, [(), (1,70000)(2,300,3)], "meataxe");
true
gap> Frattini.Read(path);
[ (), (1,70000)(2,300,3) ]
gap> FileString(path, "1 2\n3 4\n");;
gap> Frattini.Read(path : field := GF(5)) = [[[1, 2], [3, 4]] * Z(5)^0];
true
gap> FileString(path, "G := Group((1,2)); H := Group((1,2,3));");;
gap> [Frattini.Read(path : name := "G", from := "gap"), Frattini.Command("size", path : name := "H").order];
[ [ (1,2) ], 3 ]
gap> found := Frattini.Show(path : name := "G", from := "gap").files[1];; [found.taken, found.not_taken];
[ [ "G" ], [ "H" ] ]

# Rows over a subfield or a larger field, and matrix objects; the user's rows are not converted.
gap> x := [[0, 1], [1, 1]] * Z(3)^0;;
gap> List([x, ImmutableMatrix(3, x), ImmutableMatrix(81, x), Matrix(IsPlistMatrixRep, GF(3), x)], Frattini.Order);
[ 8, 8, 8, 8 ]
gap> Frattini.Order(ImmutableMatrix(3, x) : field := 9);
8
gap> x := [[Z(3)]];; Frattini.Order(x);; IsPlistRep(x[1]);
true

#
# Elements and groups
gap> elements := List([[4, 3], [5, 4], [3, 257]], dq -> RandomInvertibleMat(dq[1], GF(dq[2])));;
gap> List(elements, Frattini.Order) = List(elements, Order);
true
gap> List(elements, Frattini.ProjectiveOrder) = List(elements, ProjectiveOrder);
true
gap> List([(), (1,2,3)(4,5)], Frattini.Order);
[ 1, 6 ]
gap> groups := [MathieuGroup(12), Group(()), TrivialSubgroup(GL(2, 3)), Sp(4, 3), GU(3, 2), SmallGroup(64, 9), SmallGroup(1, 1)];;
gap> List(groups, Frattini.Size) = List(groups, Size);
true
gap> G := SL(3, 4);; elements := List([1 .. 6], i -> Random(GL(3, 4)));;
gap> List(elements, x -> Frattini.\in(x, G)) = List(elements, x -> x in G);
true
gap> [Frattini.\in((1,2), MathieuGroup(11)), Frattini.\in((1,2)(3,4), AlternatingGroup(5))];
[ false, true ]
gap> [Frattini.IsSubset(G, SU(3, 2)), Frattini.IsSubset(G, GU(3, 2)), Frattini.IsSubset(G, [])];
[ true, false, true ]
gap> ForAll([One(G), Random(G)], x -> ResultOfStraightLineProgram(Frattini.SLPforElement(G, x), GeneratorsOfGroup(G)) = x);
true
gap> Frattini.SLPforElement(AlternatingGroup(5), (1,2));
fail
gap> P := SmallGroup(96, 64);; H := SylowSubgroup(P, 2);;
gap> ForAll(P, x -> Frattini.Order(x) = Size(Group(x)) and Frattini.\in(x, H) = (x in AsList(H)));
true
gap> [Frattini.IsSubset(P, H), Frattini.IsSubset(H, P)];
[ true, false ]
gap> Frattini.\in((1,2), H);
Error, Frattini: the arguments must lie in one pc group
gap> G := WreathProduct(GL(2, 5), SymmetricGroup(2));; found := Frattini.RecogniseGroup(G);;
gap> [found.class, found.order = Size(G), Product(found.factors, f -> f.order^f.multiplicity) = Size(G)];
[ "imprimitive", true, true ]
gap> found.factors_proved;
true

#
# Presented groups
#
gap> free := FreeGroup(2);; modular := free / [free.1^2, free.2^3];; fp := free / [free.1^2, free.2^3, (free.1 * free.2)^4];;
gap> List([free, modular, fp, SmallGroup(24, 12)], Frattini.Size);
[ infinity, infinity, 24, 24 ]
gap> even := Subgroup(modular, [modular.2, modular.2^modular.1]);; cyclic := Subgroup(fp, [fp.1 * fp.2]);;
gap> [Frattini.Index(modular, even), Frattini.Index(fp, TrivialSubgroup(fp)), Frattini.Index(free, Subgroup(free, [free.1]))];
[ 2, 24, infinity ]
gap> PreImage(Frattini.FactorCosetAction(fp, cyclic), Stabilizer(Image(Frattini.FactorCosetAction(fp, cyclic)), 1)) = cyclic;
true
gap> List([free, modular, even, cyclic], Frattini.AbelianInvariants);
[ [ 0, 0 ], [ 2, 3 ], [ 3, 3 ], [ 4 ] ]
gap> List([fp, SmallGroup(24, 12)], X -> IdGroup(Group(GeneratorsOfGroup(Image(Frattini.IsomorphismPermGroup(X))))));
[ [ 24, 12 ], [ 24, 12 ] ]
gap> [Frattini.\in(modular.1, even), Frattini.\in(fp.2^-1 * fp.1, cyclic), Frattini.IsSubset(cyclic, fp)];
[ false, true, false ]
gap> ResultOfStraightLineProgram(Frattini.SLPforElement(cyclic, fp.2^-1 * fp.1), [fp.1 * fp.2]) = fp.2^-1 * fp.1;
true
gap> List([fp, SmallGroup(24, 12)], X -> Frattini.RecogniseGroup(X).order);
[ 24, 24 ]
gap> Frattini.Index(fp, even);
Error, Frattini: <H> must lie in the finitely presented group

#
# Tensor products
gap> x := RandomInvertibleMat(6, GF(5));;
gap> G := Group(Concatenation(List(GeneratorsOfGroup(SL(2, 5)), g -> KroneckerProduct(g, One(SL(3, 5)))^x),
>                             List(GeneratorsOfGroup(SL(3, 5)), g -> KroneckerProduct(One(SL(2, 5)), g)^x)));;
gap> IsProduct := found -> List(GeneratorsOfGroup(G), g -> found.basis * g / found.basis)
>                          = ListN(found.factors[1].generators, found.factors[2].generators, KroneckerProduct);;
gap> found := Frattini.TensorDecomposition(G);; [found.shape, IsProduct(found)];
[ [ 2, 3 ], true ]
gap> IsProduct(Frattini.TensorDecomposition(G : fully));
true
gap> List(Frattini.TensorDecompositions(G, [2, 3]), IsProduct);
[ true ]
gap> [Frattini.TensorDecomposition(SL(4, 3)), Frattini.TensorDecomposition(SL(4, 3) : shape := [2, 2])];
[ false, false ]

#
# Modules
gap> modules := [PermutationGModule(MathieuGroup(11), GF(3)), PermutationGModule(DihedralGroup(IsPermGroup, 12), GF(2)),
>                PermutationGModule(Group((1,2,3,4,5)), GF(4)), GModuleByMats([[[0, 1], [1, 1]] * Z(2)], GF(2)),
>                GModuleByMats(GeneratorsOfGroup(Sp(4, 3)), GF(9)), GModuleByMats([], 2, GF(3))];;
gap> modules := List(modules, M -> Conjugated(M, RandomInvertibleMat(M.dimension, M.field)));;
gap> Agree := {name, summary} -> ForAll(modules, M -> summary(Frattini.(name)(M)) = summary(MTX.(name)(M)));;
gap> List(["IsIrreducible", "IsAbsolutelyIrreducible", "IsIndecomposable"], name -> Agree(name, IdFunc));
[ true, true, true ]
gap> ForAll(modules, function(M)
>   local ours, theirs;
>   ours := Frattini.CollectedFactors(M);
>   theirs := MTX.CollectedFactors(M);
>   return Length(ours) = Length(theirs)
>          and ForAll(theirs, b -> ForAny(ours, a -> a[2] = b[2] and MTX.IsomorphismModules(a[1], b[1]) <> fail));
> end);
true
gap> Agree("CompositionFactors", factors -> SortedList(List(factors, MTX.Dimension)));
true
gap> Agree("BasesCompositionSeries", Length);
true
gap> Spaces := bases -> SortedList(List(Filtered(bases, basis -> basis <> []), TriangulizedMat));;
gap> ForAll(modules, M -> IsSubset(Spaces(MTX.BasesSubmodules(M)), Spaces(Frattini.BasesCompositionSeries(M))));
true
gap> M := modules[2];;
gap> List(Frattini.BasesCompositionSeries(M){[2 .. 5]}, basis -> MTX.InducedActionSubmoduleNB(M, basis).dimension = Length(basis));
[ true, true, true, true ]
gap> Agree("BasesSubmodules", Spaces) and Agree("BasesSubmodules", Length);
true
gap> List(modules, Frattini.NrSubmodules) = List(modules, M -> Length(MTX.BasesSubmodules(M)));
true
gap> Frattini.BasesSubmodules(M : dimensions := [0, 1]) = Filtered(MTX.BasesSubmodules(M), basis -> Length(basis) < 2);
true
gap> Agree("Indecomposition", summands -> SortedList(List(summands, pair -> pair[2].dimension)));
true
gap> ForAll(modules, M -> ForAll(Frattini.Indecomposition(M),
>                                pair -> List(M.generators, g -> pair[1] * g) = List(pair[2].generators, g -> g * pair[1])));
true
gap> List(modules, M -> Frattini.ModuleStructure(M).socle_layers[1]) = List(modules, M -> Length(MTX.BasisSocle(M)));
true
gap> Agree("BasisModuleEndomorphisms", basis -> TriangulizedMat(List(basis, Concatenation)));
true
gap> N := MTX.CompositionFactors(M)[1];;
gap> Spaces([List(Frattini.BasisModuleHomomorphisms(N, M), Concatenation)])
>    = Spaces([List(MTX.BasisModuleHomomorphisms(N, M), Concatenation)]);
true
gap> [Frattini.IsIsomorphicModule(M, MTX.DualModule(M)), Frattini.IsIsomorphicModule(M, N), Frattini.IsomorphismModules(M, N)];
[ true, false, fail ]
gap> ForAll(modules, M -> HasTrueSize(Frattini.ModuleAutomorphisms(M), Size(MTX.ModuleAutomorphisms(M))));
true
gap> AreIsomorphic := {M, N} -> MTX.IsomorphismModules(M, N) <> fail;;
gap> Filtered(Cartesian([SymmetricGroup(5), SL(2, 3), Group(())], [GF(2), GF(5), GF(9)]), function(pair)
>   local ours, theirs;
>   ours := Frattini.IrreducibleModules(pair[1], pair[2]);
>   theirs := IrreducibleModules(pair[1], pair[2], 0);
>   return ours[1] <> GeneratorsOfGroup(pair[1]) or List(ours[2], MTX.Dimension) <> SortedList(List(theirs[2], MTX.Dimension));
> end);
[  ]
gap> A5 := AlternatingGroup(5);; A4 := AlternatingGroup(4);;
gap> M := Frattini.IrreducibleModules(A5, GF(4))[2][2];;
gap> N := PermutationGModule(A5, GF(4));;
gap> [Frattini.DualModule(M).generators = MTX.DualModule(M).generators, Frattini.DirectSumModule(M, N).dimension,
>     Frattini.TensorProductModule(M, N).generators = TensorProductGModule(M, N).generators];
[ true, 7, true ]
gap> [AreIsomorphic(Frattini.ExteriorPowerModule(N, 3), WedgeGModule(N)), Frattini.SymmetricPowerModule(M, 5).dimension];
[ true, 6 ]
gap> AreIsomorphic(Frattini.FactorModule(N, "4a"), First(MTX.CompositionFactors(N), S -> S.dimension = 4));
true
gap> Frattini.RestrictedModule(A5, A4, N).generators = List(GeneratorsOfGroup(A4), g -> PermutationMat(g, 5, GF(4)));
true
gap> AreIsomorphic(Frattini.InducedModule(A5, A4, TrivialGModule(A4, GF(4))), N);
true
gap> Frattini.BrauerCharacterValues(A5, M, GeneratorsOfGroup(A5)) = List(M.generators, BrauerCharacterValue);
true
gap> Frattini.BrauerCharacterValue([[Z(9)]]);
E(8)
gap> List([M, N], M -> Length(Frattini.BasisFirstCohomology(A5, M)));
[ 1, 0 ]
gap> Frattini.RestrictedModule(A5, Group((1,2)), N);
Error, Frattini: element 1 (counting from 1) does not lie in the group
gap> M := GModuleByMats(GeneratorsOfGroup(Sp(4, 3)), GF(3));;
gap> List(Frattini.InvariantForms(M, "alternating"), B -> InvariantBilinearForm(Sp(4, 3)).matrix in [B, -B]);
[ true ]
gap> Frattini.InvariantForms(M, "symmetric");
[  ]
gap> M := GModuleByMats(GeneratorsOfGroup(GL(2, 5)), GF(5));;
gap> List(Frattini.InvariantFormsUpToScalars(M, "alternating"), space -> space.multipliers) = [List(M.generators, DeterminantMat)];
true

#
# Algebras and subspaces
gap> x := [[1, 1, 0], [0, 1, 0], [0, 0, 2]] * Z(3)^0;; A := AlgebraWithOne(GF(3), [x]);;
gap> IsAllOf(Frattini.Units(A), A, a -> a in A and RankMat(a) = 3);
true
gap> Frattini.Units([x]) = Frattini.Units(A);
true
gap> HasTrueSize(Frattini.Units(FullMatrixAlgebra(GF(4), 2)), Size(GL(2, 4)));
true
gap> HasTrueSize(Frattini.Units(AlgebraWithOne(GF(2), [IdentityMat(2, GF(2))])), 1);
true
gap> spaces := List([[[1, 1, 0]], [[0, 1, 0], [0, 0, 1]], []], rows -> Subspace(GF(2)^3, rows * Z(2)));;
gap> IsAllOf(Frattini.Stabilizer(spaces), GL(3, 2), g -> ForAll(spaces, U -> ForAll(Basis(U), v -> v * g in U)));
true
gap> Frattini.Stabilizer(List(spaces, U -> BasisVectors(Basis(U)))) = Frattini.Stabilizer(spaces);
true
gap> Size(Frattini.Stabilizer([Subspace(GF(4)^2, [[1, 0] * Z(2)])])) = Size(GL(2, 4)) / 5;
true
gap> P := SylowSubgroup(GL(4, 2), 2);; bases := List([1 .. 8], i -> TriangulizedMat(RandomInvertibleMat(4, GF(2)){[1, 2]}));;
gap> found := Frattini.CanonicalSubspaces(P, bases);; act := OnSubspacesByCanonicalBasis;;
gap> ForAll([1 .. 8], i -> act(bases[i], found[i].transporter) = found[i].form and found[i].transporter in P
>      and IsAllOf(found[i].stabilizer, P, g -> act(bases[i], g) = bases[i])
>      and ForAll([1 .. 8], j -> (found[i].form = found[j].form) = (bases[j] in Orbit(P, bases[i], act))));
true

#
# Forms
gap> forms := [[[0, 1], [-1, 0]], [[1, 0], [0, 0]]] * Z(5)^0;; Moved := {B, g} -> g * B * TransposedMat(g);;
gap> IsAllOf(Frattini.IsometryGroup(forms), GL(2, 5), g -> List(forms, B -> Moved(B, g)) = forms);
true
gap> Frattini.IsometryGroup(InvariantBilinearForm(Sp(4, 3)).matrix) = Sp(4, 3);
true
gap> Frattini.IsometryGroup(rec(quadratic := InvariantQuadraticForm(GO(-1, 4, 2)).matrix)) = GO(-1, 4, 2);
true
gap> Frattini.IsometryGroup(rec(hermitian := [InvariantSesquilinearForm(GU(3, 2)).matrix]) : field := GF(4)) = GU(3, 2);
true
gap> span := VectorSpace(GF(5), forms);;
gap> IsAllOf(Frattini.PseudoIsometryGroup(forms), GL(2, 5), g -> ForAll(forms, B -> Moved(B, g) in span));
true
gap> x := [[1, 2], [3, 4]] * Z(5)^0;; others := List(forms, B -> Moved(B, x));;
gap> x := Frattini.Isometry(forms, others);; List(others, B -> Moved(B, x)) = forms;
true
gap> others := [others[1] + others[2], 2 * others[2]];; Frattini.Isometry(forms, others);
false
gap> found := Frattini.PseudoIsometry(forms, others);;
gap> List(others, B -> Moved(B, found.matrix)) = List(found.coefficients, row -> LinearCombination(forms, row));
true
gap> Frattini.PseudoIsometry([forms[1]], [forms[2]]);
false
gap> B := InvariantBilinearForm(GO(-1, 4, 3)).matrix;; found := Frattini.StandardForms(B)[1];;
gap> [found.type, found.witt_index, Moved(B, found.basis) = found.shape];
[ "orthogonal minus", 1, true ]
gap> G := Sp(4, 2);; H := G^([[1, 1, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]] * Z(2));;
gap> IsAllOf(Frattini.ClassicalIntersection([G, H]), G, g -> g in H and g in G);
true

#
# Subgroups and classes
gap> Agree := function(P)
>   local G, H, K, x, y;
>   G := Subgroup(P, [Random(P), Random(P), Random(P)]);
>   H := Subgroup(P, [Random(P), Random(P)]);
>   K := H^Random(P);
>   x := Random(P);
>   y := x^Random(G);
>   return IsAllOf(Frattini.Normalizer(G, H), G, g -> g in G and H^g = H)
>      and IsAllOf(Frattini.Centralizer(G, H), G, g -> g in G and ForAll(GeneratorsOfGroup(H), h -> h^g = h))
>      and IsAllOf(Frattini.Centralizer(G, x), G, g -> g in G and x^g = x)
>      and IsAllOf(Frattini.Intersection(G, H : minimal), G, g -> g in G and g in H)
>      and IsAllOf(Frattini.Normalizer(P, H), P, g -> H^g = H)
>      and IsAllOf(Frattini.Centralizer(P, x), P, g -> x^g = x)
>      and Frattini.Normalizer(G, TrivialSubgroup(P)) = G
>      and Frattini.IsConjugate(G, H, K) = ForAny(G, g -> H^g = K)
>      and H^Frattini.RepresentativeAction(P, H, K) = K
>      and x^Frattini.RepresentativeAction(G, x, y) = y;
> end;;
gap> groups := [SylowSubgroup(SymmetricGroup(8), 2), SylowSubgroup(SymmetricGroup(9), 3), SylowSubgroup(GL(4, 2), 2),
>               SmallGroup(64, 138), SylowSubgroup(SmallGroup(96, 64), 2)];;
gap> List(groups, P -> ForAll([1 .. 3], i -> Agree(P)));
[ true, true, true, true, true ]
gap> Agree(DirectProduct(SmallGroup(8, 3), SmallGroup(27, 3))) and Agree(SmallGroup(1, 1));
true
gap> G := Group((1,2,3,4), (1,3));;
gap> [Frattini.RepresentativeAction(G, (1,3), (1,3)(2,4)), Frattini.Undecided(), Frattini.IsConjugate(G, (1,3), (2,4))];
[ fail, false, true ]
gap> ForAll([SymmetricGroup(5), SL(2, 5), SmallGroup(72, 41)], Agree);
true
gap> free := FreeGroup(2);; any := [MathieuGroup(11), GL(3, 2), SmallGroup(72, 41), free / [free.1^2, free.2^3, (free.1 * free.2)^4]];;
gap> List(any, Frattini.NrConjugacyClasses);
[ 10, 6, 6, 5 ]
gap> ForAll(any, G -> Set(Frattini.ConjugacyClasses(G), AsSSortedList) = Set(ConjugacyClasses(G), AsSSortedList));
true
gap> List(any, G -> Size(Subgroup(G, GeneratorsOfGroup(Frattini.SylowSubgroup(G, 2)))));
[ 16, 8, 8, 8 ]
gap> List([[1, 2, 3, 4, 5], [12], []], set -> Frattini.SetStabilizer(any[1], set) = Stabilizer(any[1], set, OnSets));
[ true, true, true ]
gap> [Size(Frattini.Centre(GL(4, 5))), Frattini.NrConjugacyClasses(Sp(20, 7))];
[ 4, 632805713 ]
gap> Frattini.SylowSubgroup(any[1], 4);
Error, Frattini: 4 is not a prime

#
# p-quotients
gap> F := FreeGroup("a", "b");; G := F / [F.1^4, F.2^4, Comm(F.1, F.2)^2, One(F)];;
gap> P := Frattini.PQuotient(G, 2, 3);; [IsPcGroup(P), HasSize(P), IdGroup(P) = IdGroup(Image(EpimorphismPGroup(G, 2, 3)))];
[ true, true, true ]
gap> map := Frattini.EpimorphismPGroup(G, 2, 3);; images := List(GeneratorsOfGroup(G), x -> Image(map, x));;
gap> IsIdenticalObj(Source(map), G) and Size(Group(images)) = Size(P)
>    and ForAll(RelatorsOfFpGroup(G), r -> IsOne(MappedWord(r, GeneratorsOfGroup(F), images)));
true
gap> Size(Frattini.PQuotient(F, 3, 6)) = Size(Image(EpimorphismPGroup(F / [], 3, 6)));
true
gap> List([Frattini.PQuotient(G, 3), Frattini.PQuotient(SmallGroup(24, 12), 2), Frattini.PQuotient(groups[1], 2, 1)], Size);
[ 1, 2, 8 ]
gap> H := Subgroup(G, [G.1, G.2^2, G.1^G.2]);; map := Frattini.EpimorphismPGroup(H, 2, 1);;
gap> Size(Image(map)) = 2^Number(AbelianInvariants(H), IsEvenInt) and IsIdenticalObj(Source(map), H);
true
gap> IdGroup(Frattini.PQuotient(F, 3 : exponent := 3));
[ 27, 3 ]
gap> IdGroup(Frattini.PQuotient(F, 2 : laws := ["x^4", "[x,y]"]));
[ 16, 2 ]
gap> P := Frattini.PQuotient(F, 2, 4 : metabelian);; DerivedLength(P);
2
gap> P := SmallGroup(64, 138);; maps := List([P, Image(IsomorphismPermGroup(P))], G -> Frattini.EpimorphismStandardPresentation(G, 2));;
gap> ForAll(maps, map -> IsIsomorphism(map, Source(map), Range(map))) and Length(Set(maps, map -> CodePcGroup(Range(map)))) = 1;
true

#
# Automorphisms and isomorphisms
gap> groups := Concatenation(groups, AllSmallGroups(16), [SmallGroup(1, 1), SmallGroup(5, 1), SmallGroup(243, 3), Group(())]);;
gap> Filtered(groups, function(P)
>   local A;
>   A := Frattini.AutomorphismGroup(P);
>   return not (HasTrueSize(A, Size(AutomorphismGroup(P))) and ForAll(GeneratorsOfGroup(A), a -> IsIsomorphism(a, P, P)));
> end);
[  ]
gap> P := SmallGroup(8, 4);; A := Frattini.AutomorphismGroup(P);;
gap> [IdGroup(A), Size(SemidirectProduct(A, P)), Length(Orbit(A, P.1)), HasAutomorphismGroup(P)];
[ [ 24, 12 ], 192, 6, false ]
gap> ForAll(groups, function(P)
>   local Q;
>   Q := SmallGroup(IdGroup(P));
>   return IsIsomorphism(Frattini.IsomorphismGroups(P, Q), P, Q) and IsIsomorphism(Frattini.IsomorphismGroups(Q, P), Q, P);
> end);
true
gap> [Frattini.IsomorphismGroups(P, SmallGroup(8, 3)), Frattini.IsomorphismGroups(P, SmallGroup(9, 1))];
[ fail, fail ]
gap> List(AllSmallGroups(8), Q -> Frattini.IsIsomorphicPGroup(Group((1,2,3,4), (1,3)), Q));
[ false, false, true, false, false ]

#
# Descendants, and all groups of an order
gap> OfRankTwo := orders -> AllSmallGroups(Size, orders, RankPGroup, 2);;
gap> P := SmallGroup(4, 2);; immediate := Filtered(OfRankTwo([8, 16, 32]), G -> PClassPGroup(G) = 2);;
gap> Ids(Frattini.Descendants(P)) = Ids(immediate) and Frattini.NrDescendants(P) = Length(immediate);
true
gap> Ids(Frattini.Descendants(P : step := 2)) = Ids(Filtered(immediate, G -> Size(G) = 16));
true
gap> Ids(Frattini.Descendants(P : upTo := 5)) = Ids(OfRankTwo([8, 16, 32]));
true
gap> Frattini.NrDescendants(P : upTo := 5, exponent := 4) = Number(OfRankTwo([8, 16, 32]), G -> Exponent(G) = 4);
true
gap> [Ids(Frattini.Descendants(P : step := 1, capable)), Frattini.Descendants(SmallGroup(8, 4))];
[ [ [ 8, 2 ], [ 8, 3 ] ], [  ] ]
gap> ForAll([2, 32, 81, 343], n -> Ids(Frattini.AllSmallGroups(n)) = Ids(AllSmallGroups(n)));
true
gap> Frattini.NumberSmallGroups(64) = NumberSmallGroups(64);
true
gap> Frattini.NumberSmallGroups(64 : generators := 2) = Length(OfRankTwo([64]));
true

#
# The options of ANUPQ
gap> Size(Frattini.PQuotient(F, 2, 3 : Exponent := 2));
4
gap> Size(Frattini.PQuotient(F : Prime := 3, ClassBound := 3)) = Size(Frattini.PQuotient(F, 3, 3));
true
gap> [DerivedLength(Frattini.PQuotient(F, 2, 5 : Metabelian)), DerivedLength(Frattini.PQuotient(F, 2, 5 : Metabelian := false))];
[ 2, 3 ]
gap> IdGroup(Image(Frattini.EpimorphismPGroup(F, 2 : Identities := [x -> x^4, {x, y} -> Comm(x, y), x -> x / x])));
[ 16, 2 ]
gap> IdGroup(Image(Frattini.EpimorphismStandardPresentation(SmallGroup(16, 7) : ClassBound := 2)));
[ 8, 3 ]
gap> Frattini.NumberSmallGroups(32 : Exponent := 4) = Number(AllSmallGroups(32), G -> Exponent(G) <= 4);
true

# The descendants of P are the groups of rank two, and their step sizes are the ranks of their later layers.
gap> Steps := G -> List([2 .. PClassPGroup(G)], i -> LogInt(Index(PCentralSeries(G)[i], PCentralSeries(G)[i + 1]), 2));;
gap> library := OfRankTwo([8, 16, 32, 64]);;
gap> AreThose := test -> Ids(Frattini.Descendants(P)) = Ids(Filtered(library, test))
>                        and Frattini.NrDescendants(P) = Number(library, test);;
gap> AreThose(G -> Steps(G) = [2] : StepSize := 2);
true
gap> AreThose(G -> Steps(G) in [[1], [2]] : OrderBound := 4);
true
gap> AreThose(G -> Size(G) <= 32 and PClassPGroup(G) <= 3 : OrderBound := 5, ClassBound := 3);
true
gap> AreThose(G -> Size(G) <= 32 : OrderBound := 5, ClassBound := 9, Prime := 2);
true
gap> AreThose(G -> Steps(G) in [[1], [1, 1], [1, 1, 1]] : StepSize := 1, ClassBound := 4);
true
gap> AreThose(G -> Steps(G) in [[2], [2, 1]] and Exponent(G) = 4 : StepSize := [2, 1], ClassBound := 3, Exponent := 4);
true
gap> AreThose(G -> IdGroup(G) in [[8, 2], [8, 3]] : StepSize := 1, CapableDescendants);
true
gap> AreThose(G -> IdGroup(G) in [[8, 2], [8, 3]] : StepSize := 1, AllDescendants := false);
true
gap> Frattini.Descendants(P : OrderBound := 2);
[  ]
gap> Frattini.NrDescendants(P : ClassBound := 30, timeout := 1/2, threads := 1);
#I  Frattini: undecided: the time limit was reached
fail
gap> Frattini.Descendants(P : ClassBound := 1);
Error, Frattini: the option ClassBound must be at least 2
gap> Frattini.Descendants(P : StepSize := [1, 2]);
Error, Frattini: the list StepSize must have length 1, with an entry for each class past that of <P> up to ClassBound
gap> Frattini.Descendants(P : StepSize := 1, OrderBound := 4);
Error, Frattini: give a step size or a bound on the order, but not both
gap> Frattini.Descendants(P : SubList := [1]);
Error, Frattini: this function has no option SubList: the groups are not numbered as by pq
gap> Frattini.Descendants(P : stepSize := 1);
Error, Frattini: there is no option stepSize: ANUPQ spells it StepSize
gap> Frattini.PQuotient(F, 2, 3 : Relators := ["a^2"]);
Error, Frattini: this function has no option Relators: give a finitely presented group with these relators
gap> Frattini.PQuotient(F, 2, 3 : ClassBound := 2);
Error, Frattini: <c> and the option ClassBound disagree
gap> Frattini.PQuotient(F, 2, 3 : Identities := [x -> 1]);
Error, Frattini: each of the Identities must return a word in its arguments
gap> Frattini.PQuotient(F);
Error, Frattini: give a prime, as <p> or as the option Prime

#
# Invariants of p-groups
gap> Differences := function(P)
>   local p, names, Ours, Theirs, wrong;
>   p := SmallestRootInt(Size(P));
>   names := ["NilpotencyClassOfGroup", "Exponent", "AbelianInvariants", "LowerCentralSeries", "UpperCentralSeries",
>             "DerivedSeries", "JenningsSeries", "CharacterDegrees", "NrConjugacyClasses"];
>   wrong := Filtered(names, name -> Frattini.(name)(P) <> ValueGlobal(name)(P));
>   Ours := [Frattini.Omega(P), Frattini.Omega(P, 2), Frattini.Agemo(P), Frattini.Agemo(P, 9), Frattini.Describe(P).p_class,
>            SortedList(Frattini.MaximalSubgroups(P)), Frattini.ConjugacyClassSizes(P),
>            SortedList(List(Frattini.ConjugacyClasses(P), AsSSortedList))];
>   Theirs := [Omega(P, p), Omega(P, p, 2), Agemo(P, p), TrivialSubgroup(P), PClassPGroup(P),
>              SortedList(MaximalSubgroups(P)), Collected(List(ConjugacyClasses(P), Size)),
>              SortedList(List(ConjugacyClasses(P), AsSSortedList))];
>   return Concatenation(wrong, Filtered([1 .. Length(Ours)], i -> Ours[i] <> Theirs[i]));
> end;;
gap> examples := [SylowSubgroup(SymmetricGroup(9), 3), SylowSubgroup(GL(2, 3), 2), SylowSubgroup(SmallGroup(96, 64), 2), SmallGroup(64, 3)];;
gap> List(examples, Differences);
[ [  ], [  ], [  ], [  ] ]
gap> ForAll(Concatenation(examples, [SmallGroup(1, 1)]), function(P)
>   local map, cover, multiplier;
>   map := Frattini.EpimorphismSchurCover(P);
>   cover := Source(map);
>   multiplier := AbelianInvariantsMultiplier(SmallGroup(IdGroup(P)));
>   return Image(map, cover) = P and AbelianInvariants(Kernel(map)) = multiplier
>          and Frattini.AbelianInvariantsMultiplier(P) = multiplier
>          and IsSubset(Intersection(Centre(cover), DerivedSubgroup(cover)), Kernel(map));
> end);
true
gap> ForAll(examples, P -> ForAll(Cartesian([P, Subgroup(P, [P.1])], [P, Subgroup(P, [P.2]), TrivialSubgroup(P)]),
>   pair -> CallFuncList(Frattini.CommutatorSubgroup, pair) = CallFuncList(CommutatorSubgroup, pair)));
true
gap> nilpotent := DirectProduct(SmallGroup(8, 4), SmallGroup(27, 3), CyclicGroup(5));;
gap> SortedList(List(Frattini.ConjugacyClasses(nilpotent), AsSSortedList)) = SortedList(List(ConjugacyClasses(nilpotent), AsSSortedList));
true
gap> Frattini.Omega(SmallGroup(8, 3), -1);
Error, Frattini: give a p-group, and at most an integer j >= 0

#
# Counting
gap> f := Frattini.Porc(3, 2);; List([2, 3, 5], f) = List([2, 3, 5], p -> NumberOfPClass2PGroups(3, p, 2));
true
gap> List(Frattini.Porc(3 : family := "lie"), f -> f(3)) = NumberOfClass2LieAlgebras(3, 3);
true
gap> Frattini.PorcOfOrder(5)(3) = Number(AllSmallGroups(3^5), G -> PClassPGroup(G) = 2);
true
gap> Frattini.NumberOfPClass2PGroups(3, 3) = NumberOfPClass2PGroups(3, 3);
true
gap> Frattini.NumberOfClass2LieAlgebras(4, 3, 2) = NumberOfClass2LieAlgebras(4, 3, 2);
true
gap> Frattini.NumberOfClass2AssocAlgebras(2, 5, 2) = NumberOfClass2AssocAlgebras(2, 5, 2);
true

#
# The command as it is
gap> Frattini.Command("order", [(1,2), (1,2,3)]).orders;
[ 2, 3 ]
gap> Frattini.Command("pquotient", SmallGroup(8, 3), "--class", 1).ranks;
[ 2 ]

#
# Options, and what is undecided
gap> M := modules[1];;
gap> Frattini.BasesCompositionSeries(M : seed := 7, threads := 1, timeout := 60) = Frattini.BasesCompositionSeries(M : seed := 7);
true
gap> Frattini.NumberSmallGroups(2^12 : timeout := 1/10, threads := 1);
#I  Frattini: undecided: the time limit was reached
fail
gap> Frattini.NumberSmallGroups(16 : memory := 4096);
14
gap> Frattini.Order((1,2) : memory := "much");
Error, Frattini: invalid value 'much' for '--memory <MIB>': invalid digit found in string
gap> SetInfoLevel(InfoFrattini, 0);
gap> Frattini.BasesSubmodules(M : limit := 1);
fail
gap> Frattini.Undecided().count = Length(MTX.BasesSubmodules(M));
true
gap> Frattini.PQuotient(F, 2 : maxClass := 3);
fail
gap> heart := First(MTX.CompositionFactors(PermutationGModule(MathieuGroup(24), GF(7))), N -> N.dimension = 23);;
gap> Frattini.Size(Group(heart.generators) : memory := 0);
fail
gap> known := Frattini.Undecided();;
gap> [known.likely_order, known.tree[known.failed_node].name];
[ 244823040, "M24" ]
gap> SetInfoLevel(InfoFrattini, 1);

#
# Bad input
gap> Frattini.Order([[1, 1], [1, 1]] * Z(2));
Error, Frattini: <g>: the matrix is singular
gap> Frattini.Order([[1, 1], [0, 1]]);
Error, Frattini: <g> must have matrices over a finite field
gap> Frattini.Units([[[Z(2)]], [[Z(3)]]]);
Error, Frattini: <A> has entries outside GF(2)
gap> Frattini.Units(AlgebraWithOne(GF(2), [[[Z(4)]]]));
Error, Frattini: <A> has entries outside GF(2)
gap> Frattini.CollectedFactors(GL(2, 2));
Error, Frattini: <M> must be a module over a finite field, as from GModuleByMats
gap> Frattini.AutomorphismGroup(F);
Error, Frattini: <P> must be a permutation, matrix or pc group
gap> Frattini.AutomorphismGroup(SmallGroup(6, 1));
Error, Frattini: the group is not a 2-group: 3 divides its order
gap> Frattini.Size(Group((1,2)) : seed := "; exit");
Error, Frattini: invalid value '; exit' for '--seed <N>': invalid digit found in string
gap> Frattini.Descendants(SmallGroup(4, 1) : exponent := 2);
Error, Frattini: the laws do not hold in <P>
gap> ValueOption("exponent");
fail

# An error leaves the caller's own options, in a GAP whose own errors leave them.
gap> AfterError := function(Call)
>   local left;
>   PushOptions(rec(mine := 1, seed := 7));
>   CALL_WITH_CATCH(Call, []);
>   left := List(["mine", "seed", "exponent"], ValueOption);
>   while not IsEmpty(OptionsStack) do PopOptions(); od;
>   return left;
> end;;
gap> expected := AfterError(function() Error("any"); end);;
Error, any
gap> AfterError({} -> Frattini.Order(1)) = expected;
Error, Frattini: <g> must have only permutations, or only matrices over a finite field
true
gap> AfterError({} -> Frattini.Descendants(SmallGroup(4, 1) : exponent := 2)) = expected;
Error, Frattini: the laws do not hold in <P>
true

#
# Generators that are not proved to generate are not told the order.
gap> HasSize(FRATTINI.AnsweredGroup(rec(generators := [(1,2)], order := 6, generation_proved := false), ()));
#I  Frattini: warning: a number resisted factorisation, so this may be a proper subgroup, and its size is not set; the option thorough tries harder. The whole group has order 6
false

#
# A command that is missing
gap> preference := UserPreference("frattini", "Command");;
gap> SetUserPreference("frattini", "Command", "/no/such/frattini");
gap> Frattini.Order(());
Error, Frattini: there is no command at /no/such/frattini.
Give its path, or "", to SetUserPreference("frattini", "Command", path)
gap> SetUserPreference("frattini", "Command", preference);

#
gap> STOP_TEST("frattini.tst");
