% Usage: octave-cli eig_and_expm.m right|wrong CASES
[verdict, cases] = argv(){:};

n = 200;
a = diag(0.4 * ones(n - 1, 1), -1) + diag(0.7 * ones(n - 1, 1), 1);
exact = 2 * sqrt(0.4 * 0.7) * cos((n:-1:1)' * pi / (n + 1));

for phase = {1, exp(0.5i)}
  b = phase{1} * a;
  [right, values, left] = eig(b);
  turned = diag(values) / phase{1};
  [~, order] = sort(real(turned));
  value_error = max(abs(turned(order) - exact)) / max(exact);
  residual = max(abs([b * right - right * values, left' * b - values * left'](:)));
  printf("eig: error %.1e, residual %.1e\n", value_error, residual);
  if strcmp(verdict, "right")
    assert(value_error <= 1e-12 && residual <= 10 * n * eps);
  else
    assert(value_error > 1e-6);
  end
end

expected = jsondecode(fileread(fullfile(cases, "expected.json"))).expm_chain;
entries = dlmread(fullfile(cases, expected.matrix), " ", 2, 0);
exponential = expm(full(spconvert(entries)));
column_error = norm(exponential(:, 1) - expected.first_column, 1) / norm(expected.first_column, 1);
printf("expm: error %.1e\n", column_error);
assert(column_error <= 1e-11);
