{ 6.4.3.3, 6.4.4 and 6.6.5.3: variants, which overlay each other, and pointers with tags. }
program records(output);
type kind = (leaf, pair, nothing); tree = ^node;
     node = record
       depth: integer;
       case k: kind of
         leaf: (case exact: boolean of true: (i: integer); false: (x: real););
         pair: (left, right: tree);
         nothing: ();
     end;
     octet = 0..255; span = -9..300;
var pun: packed record case boolean of true: (whole: integer); false: (bytes: packed array [0..7] of octet) end;
    signed: record case boolean of true: (near: -9..9); false: (whole: integer) end;
    loose: array [0..4] of span; tight: packed array [1..3] of span; bytes: packed file of octet;
    t: tree; copy: node; empty, alike: record end;

function build(depth: integer): tree;
var t: tree;
begin
  if depth = 0 then begin new(t, leaf, true); t^.k := leaf; t^.exact := true; t^.i := 3 end
  else begin new(t, pair); t^.k := pair; t^.left := build(depth - 1); t^.right := build(depth - 1) end;
  t^.depth := depth; build := t
end;

function total(t: tree): integer;
begin
  case t^.k of
    leaf: begin total := t^.i; dispose(t, leaf, true) end;
    pair: begin total := total(t^.left) + total(t^.right); dispose(t, pair) end;
  end
end;

begin
  writeln(total(build(5)):1, total(build(2)):3);
  pun.whole := 258; pun.bytes[2] := 1; writeln(pun.bytes[0]:1, pun.bytes[1]:2, pun.whole:6);
  new(t); t^.depth := 1; t^.k := leaf; t^.exact := false; t^.x := 2.5;
  copy := t^; t^.x := 0; writeln(copy.x:3:1, t <> nil, nil = t:6); dispose(t);
  empty := alike;
  { Only packing makes a subrange smaller than an integer. }
  signed.whole := 0; signed.near := -7; write(signed.whole:1);
  loose[1] := -9; loose[2] := 300; loose[3] := 5; loose[4] := 1; pack(loose, 1, tight); unpack(tight, loose, 0);
  rewrite(bytes); write(bytes, 200, 7); reset(bytes); read(bytes, loose[3], tight[3]);
  writeln(loose[0]:3, loose[1]:4, loose[2]:2, loose[3]:4, loose[4]:2, tight[2]:4, tight[3]:2)
end.
