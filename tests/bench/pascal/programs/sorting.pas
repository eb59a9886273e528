{ Quicksort and heapsort of pseudo-random numbers. }
program sorting(output);
const n = 200000;
var a: array [1..n] of integer; seed, turn, check: integer;

procedure fill;
var i: integer;
begin
  for i := 1 to n do begin seed := (seed * 1103515245 + 12345) mod 2147483648; a[i] := seed div 256 end
end;

procedure swap(var x, y: integer);
var t: integer;
begin t := x; x := y; y := t end;

procedure quicksort(low, high: integer);
var i, j, pivot: integer;
begin
  i := low; j := high; pivot := a[(low + high) div 2];
  repeat
    while a[i] < pivot do i := i + 1;
    while pivot < a[j] do j := j - 1;
    if i <= j then begin swap(a[i], a[j]); i := i + 1; j := j - 1 end
  until i > j;
  if low < j then quicksort(low, j);
  if i < high then quicksort(i, high)
end;

procedure sift(root, last: integer);
var child: integer; done: boolean;
begin
  done := false;
  while not done and (2 * root <= last) do begin
    child := 2 * root;
    if child < last then if a[child] < a[child + 1] then child := child + 1;
    if a[root] < a[child] then begin swap(a[root], a[child]); root := child end else done := true
  end
end;

procedure heapsort;
var i: integer;
begin
  for i := n div 2 downto 1 do sift(i, n);
  for i := n downto 2 do begin swap(a[1], a[i]); sift(1, i - 1) end
end;

begin
  seed := 1; check := 0;
  for turn := 1 to 10 do begin
    fill; quicksort(1, n); check := check + a[turn * 1000];
    fill; heapsort; check := check + a[turn * 2000]
  end;
  writeln(check:1)
end.
