%!function [values, slopes] = hills(x)
%!  values = 1 - abs(x - [1; 2; 3]);
%!  slopes = sparse(diag(-sign(x - [1; 2; 3])));
%!endfunction

%!function [f, g] = fenced(x)
%!  if sum(x) < 1
%!    [f, g] = deal(struct("infeasible", 1 - sum(x)), [-1; -1]);
%!  else
%!    [f, g] = deal(x(1) + 2 * x(2), [1; 2]);
%!  end
%!endfunction

%!shared options, info
%! options = {"terms", true, "concave", true, "A", [1, 1, 0], "b", 2, "ub", [Inf; Inf; 2], "rel_eps", 1e-8};
%! [~, ~, info] = ravine_minimize(@hills, [0; 0; 0], options{:});

%!test  # a sum is maximised, with its weights and its multipliers
%! assert({info.method, info.check, info.terms}, {"multicut", "proved", 3});
%! assert(info.f, 1, 1e-6);
%! assert(accumarray(info.weights.term, info.weights.weight), [1; 1; 1], 1e-14);
%! assert(min(info.weights.call) >= 1 && max(info.weights.call) <= info.evaluations);
%! assert([info.multipliers.A; info.multipliers.bounds], [1; 0; 0; 1], 1e-5);

%!test  # a warm start, with all its cuts and with none
%! [~, f, again] = ravine_minimize(@hills, [0; 0; 0], options{:}, "warm", info);
%! assert(again.evaluations <= 3 && abs(f - 1) < 1e-6);
%! [~, ~, again] = ravine_minimize(@hills, [0; 0; 0], options{:}, "warm", info, "keep", false(info.evaluations, 3));
%! assert(min(again.weights.call) > info.evaluations);

%!test  # feasibility cuts, and the cut-off
%! [x, f, result] = ravine_minimize(@fenced, [0; 0], "convex", true, "lb", 0);
%! assert({result.check, round(1e5 * f)}, {"proved", 1e5});
%! [~, ~, result] = ravine_minimize(@hills, [0; 0; 0], options{:}, "cutoff", -1);
%! assert(result.status, "cutoff");

%!error <must be 2 by 3, with a row for each term> ravine_minimize(@(x) deal([1; 2], ones(3, 2)), [0; 0; 0], "terms", true)
%!error <warm must be the info> ravine_minimize(@hills, [0; 0; 0], "terms", true, "warm", 1)
%!error <it has no entry> ravine_minimize(@hills, [0; 0; 0], options{:}, "warm", info, "keep", true)
