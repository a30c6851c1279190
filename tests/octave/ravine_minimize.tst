%!function [f, g] = distance(x)
%!  f = sum(abs(x(:) - 1));
%!  g = sign(x - 1);
%!endfunction

%!function [c, ceq, gc, gceq] = disc(x)
%!  c = x' * x - 1;
%!  gc = 2 * x;
%!  ceq = gceq = [];
%!endfunction

%!test  # every x has the shape of x0
%! for x0 = {zeros(4, 1), zeros(1, 4), zeros(2, 3), 0}
%!   [x, f, info] = ravine_minimize(@distance, x0{1}, "convex", true);
%!   assert(x, ones(size(x0{1})), 1e-6);
%!   assert({info.success, info.status, info.check, info.f}, {true, "certified", "proved", f});
%! end

%!test  # a struct, and a method with a parameter
%! [~, f, info] = ravine_minimize(@distance, [0; 0], struct("method", "r-alpha:alpha=3", "eps", 1e-9, "lb", []));
%! assert(f < 1e-9);
%! assert({info.method, info.eps, info.check, info.certificate}, {"r-alpha:alpha=3", 1e-9, "passed", ""});

%!test  # a linear programme, beside Octave's own solver
%! c = [-1; -2; 1]; A = [1, 1, 0; -1, 2, 1]; b = [4; 3];
%! [~, least] = glpk(c, [A; 1, 1, 1], [b; 5], zeros(3, 1), 3 * ones(3, 1), "UUS");
%! [~, f] = ravine_minimize(@(x) deal(c' * x, c), zeros(3, 1), "A", sparse(A), "b", b, "Aeq", [1, 1, 1], "beq", 5, ...
%!                          "lb", 0, "ub", [3, 3, 3], "convex", true);
%! assert(f, least, 1e-6);

%!test  # a curved constraint, with a proof that the program verifies
%! [~, f, info] = ravine_minimize(@(x) deal(sum(x), [1; 1]), [0; 0], "nonlcon", @disc, "convex", true);
%! assert(f, -sqrt(2), 1e-6);
%! path = [tempname(), ".json"];
%! file = fopen(path, "w"); fputs(file, info.certificate); fclose(file);
%! [status, ~] = system(sprintf("'%s' verify %s --formula 'x1 + x2' --constraint 'x1^2 + x2^2 <= 1'", getenv("RAVINE_PROGRAM"), path));
%! delete(path);
%! assert(status, 0);

%!test  # a nonlinear equality
%! x = ravine_minimize(@(x) deal(x(2), [0; 1]), [0.5; 0], "nonlcon", @(x) deal([], x' * x - 4, [], 2 * x'));
%! assert(x, [0; -2], 1e-2);

%!test  # no feasible point
%! [x, f, info] = ravine_minimize(@distance, [0, 0], "lb", 1, "A", [1, 1], "b", 1);
%! assert({x, f, info.status}, {[NaN, NaN], NaN, "infeasible"});

%!test  # a function that calls the solver itself
%! inner = @(t) nthargout(2, @ravine_minimize, @distance, 0, "lb", t, "convex", true);
%! assert(ravine_minimize(@(t) deal(inner(t) - t / 2, (t > 1) - 0.5), 3), 1, 1e-4);

%!assert(strfind(evalc("help ravine_minimize"), "nonlcon"))
%!warning <iteration-limit> ravine_minimize(@distance, [5; -3], "max_iter", 1);
%!error <unknown option 'maxiter'; did you mean 'max_iter'> ravine_minimize(@distance, 0, "maxiter", 1)
%!error <the option 'eps' has no value> ravine_minimize(@distance, 0, "eps")
%!error <unknown method 'bundel'> ravine_minimize(@distance, 0, "method", "bundel")
%!error <b is missing> ravine_minimize(@distance, [0; 0], "A", [1, 1])
%!error <Aeq must have n = 2 columns> ravine_minimize(@distance, [0; 0], "Aeq", [1; 1], "beq", [1; 1])
%!error <entry 2 of lb and ub is 2 and 1> ravine_minimize(@distance, [0; 0], "lb", [0; 2], "ub", 1)
%!error <gc of nonlcon must be 2 by 1> ravine_minimize(@distance, [0; 0], "nonlcon", @(x) deal(1, [], [], []))
%!error <c of nonlcon had 1 number, and now has 2>
%! ravine_minimize(@distance, [0; 0], "nonlcon", @(x) deal(-ones(1 + any(x), 1), [], zeros(2, 1 + any(x)), []))
%!error id=mine:own ravine_minimize(@(x) error("mine:own", "no"), 0)
