# order, size, member and recognise.

# Whether n is the least positive exponent that brings g into a subgroup.
IsLeastPower := {n, g, isIn} -> isIn(g^n) and ForAll(PrimeDivisors(n), r -> not isIn(g^(n / r)));

Trials.order := function()
  local F, elements, answer;
  if OneIn(8) then
    elements := Several(1, 4, {} -> Random(SymmetricGroup(Random(1, 300))));
    answer := Ask("order", Put(elements));
    Expect(answer, "orders", List(elements, Order));
    Expect(answer, "projective_orders", answer.orders);
    return;
  fi;
  F := Over(AnyField());
  elements := Concatenation(Several(1, 3, {} -> GroupGenerators(Minimum(Random(1, 40), DimensionWithin(F, 2^80)), F)));
  elements := List(elements, g -> ImmutableMatrix(F, RandomNonZero(F) * g^Random([1, 1, 2, 6])));
  answer := Ask("order", Put(elements));
  Check("these are the orders", ForAll(ListN(answer.orders, elements, {n, g} -> IsLeastPower(n, g, IsOne)), IdFunc));
  Check("these are the projective orders", ForAll(ListN(answer.projective_orders, elements,
    {n, g} -> IsLeastPower(n, g, x -> x = x[1][1] * x^0)), IdFunc));
end;

Trials.size := function()
  local F, d, gens, G;
  if OneIn(8) then
    # A tower that is often soluble, or a product action.
    G := SymmetricGroup(Random(2, 7));
    if NrMovedPoints(G) >= 5 and OneIn(2) then G := WreathProductProductAction(G, SymmetricGroup(Random(2, 3))); fi;
    while NrMovedPoints(G) < 48 do G := WreathProduct(G, SymmetricGroup(Random(2, 4))); od;
    gens := Several(1, 3, {} -> PseudoRandom(G)^Random(1, 3));
    G := Group(gens);
  elif OneIn(3) then
    G := CallFuncList(Random([WreathProduct, DirectProduct]),
                      Several(2, 2, {} -> Group(SmallPermutations(Random(2, 9), 2))));
    gens := Several(0, 3, {} -> Random(G)^Random(1, 3));
    G := Group(gens, ());
  elif OneIn(3) then
    F := Over(GF(Random([2, 3, 4, 5, 7, 8, 9, 16, 25, 27, 31, 49, 64, 81, 121])));
    G := Random(ClassicalGroups(Maximum(2, DimensionWithin(F, 10^5)), F)).omega;
    gens := Hidden(List(GeneratorsOfGroup(G), g -> List(g, ShallowCopy)), F);
  else
    F := Over(GF(Random([2, 2, 2, 3, 3, 4, 5, 7, 8, 9, 11, 13, 16, 25, 27, 49])));
    d := DimensionWithin(F, MostVectors);
    gens := GroupGenerators(d, F);
    G := GroupOnVectors(gens, VectorsOf(d, F), F);
    # The same group in a larger space, where short orbits have to be found.
    if OneIn(3) then gens := Hidden(List(gens, g -> BlockSum(g, KroneckerProduct(g, TransposedMat(g^-1)))), F); fi;
  fi;
  Expect(Ask("size", Put(gens), Perhaps("--memory 64")), "order", Size(G));
end;

# The action on the largest composition factor.
OnLargestFactor := function(gens, F)
  local factors;
  factors := MTX.CompositionFactors(GModuleByMats(gens, F));
  SortBy(factors, M -> M.dimension);
  return List(Last(factors).generators, g -> List(g, row -> List([1 .. Length(row)], j -> row[j])));
end;

# The action on pairs of basis vectors, with the sign -1 for the exterior square and 1 for the symmetric one.
OnSquare := function(g, sign)
  local pairs;
  pairs := Filtered(UnorderedTuples([1 .. Length(g)], 2), pair -> sign = 1 or pair[1] < pair[2]);
  return List(pairs, a -> List(pairs, b -> g[a[1]][b[1]] * g[a[2]][b[2]]
                                           + sign * SignInt(b[2] - b[1]) * g[a[1]][b[2]] * g[a[2]][b[1]]));
end;

# A group of known order whose sections are not all natural modules, as its `gens`, their field and its `order`.
GroupWithSections := function()
  local F, G, H, gens, other;
  F := Over(GF(Random([2, 3, 4, 5, 7, 9, 11, 25, 31, 101])));
  if OneIn(3) then
    # An alternating or symmetric group in the square of its deleted module.
    G := Random([AlternatingGroup, SymmetricGroup])(Random(9, 13));
    gens := OnLargestFactor(PermutationGModule(G, F).generators, F);
    gens := OnLargestFactor(List(gens, g -> OnSquare(g, -1)), F);
    return rec(gens := gens, F := F, order := Size(G));
  fi;
  G := SL(Random(2, 5), Size(F));
  gens := List(GeneratorsOfGroup(G), g -> List(g, row -> List([1 .. Length(row)], j -> row[j])));
  if OneIn(3) then
    # Two independent factors, of which the second has rank one.
    H := SL(2, Size(F));
    other := List(GeneratorsOfGroup(H), h -> BlockSum(gens[1]^0, List(h, row -> [row[1], row[2]])));
    return rec(gens := Concatenation(List(gens, g -> BlockSum(g, IdentityMat(2, F))), other), F := F,
               order := Size(G) * Size(H));
  fi;
  # The natural module beside a square.
  other := Random([g -> OnSquare(g, -1), g -> OnSquare(g, 1), g -> KroneckerProduct(g, TransposedMat(g^-1))]);
  return rec(gens := List(gens, g -> BlockSum(other(g), g)), F := F, order := Size(G));
end;

Trials.("size-sections") := function()
  local case;
  case := GroupWithSections();
  Expect(Ask("size", Put(Hidden(case.gens, case.F))), "order", case.order);
end;

# A member, and its multiple by a scalar whose determinant keeps it out.
Trials.("member-sections") := function()
  local case, gens, elements;
  case := GroupWithSections();
  gens := Hidden(case.gens, case.F);
  elements := [Product(Several(20, 30, {} -> Random(gens)))];
  if not IsOne(PrimitiveRoot(case.F)^(2 * Length(gens[1]))) then Add(elements, PrimitiveRoot(case.F) * elements[1]); fi;
  Expect(Ask("member", Put(gens), Put(elements), Perhaps("--programs")), "members",
         [true, false]{[1 .. Length(elements)]});
end;

# A group of rank one in some module, alone or beside a second copy that is independent or tied to it.
Trials.("size-rank-one") := function()
  local q, G, F, p, gens, order, one;
  q := Random([4, 5, 7, 8, 9, 11, 16, 25, 27, 32, 49, 81, 101, 128, 243]);
  G := Random([{} -> SL(2, Random([q, q^2])), {} -> SU(3, q),
               {} -> SuzukiGroup(IsMatrixGroup, 2^Random([3, 5 .. 13])), {} -> ReeGroup(3^Random([3, 5]))])();
  F := Over(DefaultFieldOfMatrixGroup(G));
  p := Characteristic(F);
  order := Size(G);
  gens := List(GeneratorsOfGroup(G), g -> List(g, ShallowCopy));
  one := gens[1]^0;
  if OneIn(3) then
    gens := Concatenation(List(gens, g -> BlockSum(g, one)), List(gens, g -> BlockSum(one, g)));
    order := order^2;
  elif OneIn(2) then
    gens := List(gens, g -> BlockSum(g, List(g, row -> List(row, x -> x^p))));
  elif Length(one) <= 3 then
    gens := List(gens, g -> BlockSum(KroneckerProduct(g, KroneckerProduct(g, TransposedMat(g^-1))), g));
  fi;
  Expect(Ask("size", Put(Hidden(gens, F))), "order", order);
end;

# A classical group on the largest factor of a square or of the adjoint module, perhaps beside its natural module.
Trials.("size-lie") := function()
  local q, d, case, G, F, gens, adjoint, factors, images, kernel;
  q := Random([2, 3, 4, 5, 7, 8, 9, 11, 16, 25, 27]);
  d := Random(4, 6);
  # The group and the order of its centre.
  case := OneOf([{} -> [SL(d, q), Gcd(d, q - 1)], {} -> [SU(d, Minimum(q, 16)), Gcd(d, Minimum(q, 16) + 1)],
                 {} -> [Sp(6, q), Gcd(2, q - 1)], {} -> [Omega(1, 8, q), Gcd(2, q - 1)], {} -> [Omega(-1, 8, q), 1]]);
  G := case[1];
  F := Over(FieldOfMatrixGroup(G));
  gens := GeneratorsOfGroup(G);
  adjoint := OneIn(2);
  if adjoint then images := List(gens, g -> TransposedMat(g^-1)); else images := gens; fi;
  images := ListN(gens, images, KroneckerProduct);
  factors := MTX.CompositionFactors(GModuleByMats(images, F));
  images := MTX.Generators(factors[PositionMaximum(List(factors, MTX.Dimension))]);
  if adjoint then kernel := case[2]; else kernel := Gcd(case[2], 2); fi;
  if OneIn(3) then
    images := ListN(images, gens, BlockSum);
    kernel := 1;
  fi;
  Expect(Ask("size", Put(Hidden(images, F))), "order", Size(G) / kernel);
end;

# Generators of a random subgroup of a product of small groups, with the overgroup and a map to permutations.
SmallSubgroup := function()
  local F, d, over, vectors, convert;
  if OneIn(2) then
    over := GeneratorsOfGroup(CallFuncList(Random([WreathProduct, DirectProduct]),
                              Several(2, 2, {} -> SymmetricGroup(Random(2, 7)))));
    convert := IdFunc;
  else
    F := Over(GF(Random([2, 2, 3, 3, 4, 5, 7, 9])));
    d := DimensionWithin(F, MostVectors);
    over := List(GroupGenerators(d, F), g -> ImmutableMatrix(F, g));
    vectors := VectorsOf(d, F);
    convert := g -> OnVectors(g, vectors, F);
  fi;
  over := Group(over);
  return rec(over := over, convert := convert, gens := Several(1, 3, {} -> PseudoRandom(over)^Random(1, 3)));
end;

ValueOfProgram := function(program, gens)
  local values, line;
  values := ShallowCopy(gens);
  for line in program.lines do
    if Length(line) = 1 then Add(values, values[line[1]]^-1); else Add(values, Product(values{line}, gens[1]^0)); fi;
  od;
  return values[program.result];
end;

Trials.member := function()
  local case, G, elements, answer;
  case := SmallSubgroup();
  G := Group(List(case.gens, case.convert));
  elements := Several(1, 4, {} -> PseudoRandom(Random([case.over, Group(case.gens)])));
  answer := Ask("member", Put(case.gens), Put(elements), Perhaps("--programs"));
  Expect(answer, "members", List(elements, g -> case.convert(g) in G));
  if IsBound(answer.programs) then
    Check("the programs give the elements", ForAll(Positions(answer.members, true),
      i -> ValueOfProgram(answer.programs[i], case.gens) = elements[i]));
  fi;
end;

Trials.recognise := function()
  local case, series, answer;
  case := SmallSubgroup();
  series := List(CompositionSeries(Group(List(case.gens, case.convert))), Size);
  answer := Ask("recognise", Put(case.gens));
  Expect(answer, "order", series[1]);
  Check("the factors have these orders",
    SortedList(Concatenation(List(answer.factors, f -> ListWithIdenticalEntries(f.multiplicity, f.order))))
    = SortedList(List([2 .. Length(series)], i -> series[i - 1] / series[i])));
end;
