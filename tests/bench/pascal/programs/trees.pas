{ Builds, searches and disposes of binary search trees. }
program trees(output);
type tree = ^node; node = record key: integer; left, right: tree end;
var root: tree; seed, turn, i, found, heights: integer;

function draw: integer;
begin seed := (seed * 1103515245 + 12345) mod 2147483648; draw := seed div 65536 end;

procedure add(var t: tree; key: integer);
begin
  if t = nil then begin new(t); t^.key := key; t^.left := nil; t^.right := nil end
  else if key < t^.key then add(t^.left, key)
  else if key > t^.key then add(t^.right, key)
end;

function has(t: tree; key: integer): boolean;
var found: boolean;
begin
  found := false;
  while (t <> nil) and not found do
    if key = t^.key then found := true else if key < t^.key then t := t^.left else t := t^.right;
  has := found
end;

function full(depth: integer): tree;
var t: tree;
begin
  new(t); t^.key := depth;
  if depth = 0 then begin t^.left := nil; t^.right := nil end
  else begin t^.left := full(depth - 1); t^.right := full(depth - 1) end;
  full := t
end;

function fell(t: tree): integer;
var a, b: integer;
begin
  if t = nil then fell := 0
  else begin
    a := fell(t^.left); b := fell(t^.right); dispose(t);
    if a > b then fell := a + 1 else fell := b + 1
  end
end;

begin
  seed := 7; found := 0; heights := 0;
  for turn := 1 to 100 do begin
    root := nil;
    for i := 1 to 10000 do add(root, draw);
    for i := 1 to 10000 do if has(root, draw) then found := found + 1;
    heights := heights + fell(root) + fell(full(15))
  end;
  writeln(found:1, heights:8)
end.
