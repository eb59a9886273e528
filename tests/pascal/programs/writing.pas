{ 6.9.3: default widths, fields that are too narrow, and a half rounded up. }
program writing(output);
begin
  writeln(1, -1, true, false, 'c', 'text', 1.5);
  writeln(12345:2, '|', 'text':2, '|', 'text':6, '|', true:1, '|', 'c':3);
  writeln(-1234.5678:12, 0.0:1, 9.99:8, 1e100:9, -1e-300:9);
  writeln(0.125:5:2, 2.5:8, 0.25:4:1, 1250.0:8, 99.96:6:1, -0.004:6:2, -0.005001:6:2, 0.15:4:1);
  writeln(1e20:1:1, 0.1:23:20);
  write('open'); page; page(output); writeln('new page')
end.
