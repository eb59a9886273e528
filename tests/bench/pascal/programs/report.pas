{ Text in and out: each line has two numbers and some words, and is written back with changes. }
program report(input, output);
var a, b, words, lines: integer; c: char; inword: boolean;
begin
  lines := 0;
  while not eof do begin
    read(a, b);
    lines := lines + 1; words := 0; inword := false;
    write(lines:8, a + b:12);
    while not eoln do begin
      read(c);
      if c in ['a'..'z'] then begin
        if not inword then begin words := words + 1; c := chr(ord(c) - 32) end;
        inword := true
      end
      else inword := false;
      write(c)
    end;
    readln;
    writeln(' has ', words:1, ' words, mean ', (a + b) / 2:1:1)
  end
end.
