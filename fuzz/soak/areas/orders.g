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
