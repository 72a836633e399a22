% The four-class model of mva.c in Octave's queueing package.
% Prints, per method: name, best seconds per solve, throughput of the first class.
pkg load queueing
[k, r] = meshgrid(1:10, 2:5);
demands = 0.01 * (1 + mod(k .* r, 11));
solvers = {
  "exact", 1, @() qncmmva(20 * ones(1, 4), demands, ones(4, 10), ones(1, 10), ones(1, 4));
  "schweitzer", 10, @() qncmmvabs(20 * ones(1, 4), demands, ones(4, 10), ones(1, 10), ones(1, 4), 1e-9, 10000)
};
for i = 1:rows(solvers)
  best = Inf;
  for trial = 1:solvers{i, 2}
    tic;
    [~, ~, ~, throughputs] = solvers{i, 3}();
    best = min(best, toc);
  end
  printf("%s %.6f %.10f\n", solvers{i, 1}, best, throughputs(1, 1));
end
