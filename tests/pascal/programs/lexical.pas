{ 6.1: letter case, both kinds of comment, the alternative symbols, numbers and strings. }
PROGRAM Lexical(OUTPUT);
LABEL 007;
CONST Quote = ''''; Words = 'it''s { no comment }'; Big = 1E3; Small = 25e-2; Negative = -Big;
TYPE Link = @INTEGER;
VAR P: Link; A: ARRAY (.1..2.) OF CHAR; aVeryLongNameThatDiffersOnlyHere1, aVeryLongNameThatDiffersOnlyHere2: integer;
BEGIN
  (* one bracket opens, and the other closes }
  { (* they do not nest *)
  (**) (*) *) {**}
  NEW(p); p@ := 000042; a(.1.) := quote; A[2.) := 'x';
  AVERYLONGNAMETHATDIFFERSONLYHERE1 := 1; averylongnamethatdiffersonlyhere2 := 2;
  GoTo 7;
  writeln('skipped');
07: WriteLn(P^:1, a[1], a[2], words, averylongnamethatdiffersonlyhere1:2);
  writeln(big:1:1, small:5:2, negative:8:1, maxint:20, 2 IN (.1..3.))
END.
