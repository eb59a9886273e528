{ Six bodies under gravity: floating point in records. }
program orbits(output);
const count = 6;
type body = record x, y, z, vx, vy, vz, mass: real end;
var bodies: array [1..count] of body; i: integer;

procedure advance(dt: real);
var i, j: integer; dx, dy, dz, squared, pull: real;
begin
  for i := 1 to count - 1 do
    with bodies[i] do
      for j := i + 1 to count do begin
        dx := x - bodies[j].x; dy := y - bodies[j].y; dz := z - bodies[j].z;
        squared := sqr(dx) + sqr(dy) + sqr(dz) + 0.25;
        pull := dt / (squared * sqrt(squared));
        vx := vx - dx * bodies[j].mass * pull;
        vy := vy - dy * bodies[j].mass * pull;
        vz := vz - dz * bodies[j].mass * pull;
        bodies[j].vx := bodies[j].vx + dx * mass * pull;
        bodies[j].vy := bodies[j].vy + dy * mass * pull;
        bodies[j].vz := bodies[j].vz + dz * mass * pull
      end;
  for i := 1 to count do
    with bodies[i] do begin x := x + dt * vx; y := y + dt * vy; z := z + dt * vz end
end;

begin
  for i := 1 to count do
    with bodies[i] do begin
      x := 4 * (i - 1); y := 0; z := i mod 2; vx := 0; vz := 0;
      if i = 1 then begin mass := 64; vy := 0 end else begin mass := 0.0078125; vy := 8 / sqrt(x) end
    end;
  for i := 1 to 3000000 do advance(0.00006103515625);
  writeln(bodies[2].x:1:4, bodies[6].y:10:4)
end.
