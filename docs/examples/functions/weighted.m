% The sum of i |x_i - 1|. For each line with a point, print f and a subgradient.
n = str2double(getenv("RAVINE_N"));
t = (1:n)';
while true
  x = fscanf(stdin, "%f", n);  % fgetl would wait for the line after this one
  if numel(x) < n, break; end
  printf("%.17g ", t' * abs(x - 1), t .* sign(x - 1));
  printf("\n");
  fflush(stdout);
end
