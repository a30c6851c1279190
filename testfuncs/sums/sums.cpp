#include <ravine/testfuncs/core/families.hpp>
#include <ravine/testfuncs/sums/instances.hpp>

namespace ravine::detail {
namespace {

template <class Instance>
void add_sum(FunctionRegistry& registry, const char* name, const char* summary, const char* source) {
  const auto make = [](Index n, const Arguments& arguments) {
    if (arguments.integer("seed") < 0) arguments.reject("seed", "a whole number from 0 up");
    Random random(arguments.integer("seed"));
    return Instance(n, random).problem();
  };
  registry.add({.name = name,
                .summary = summary,
                .source = source,
                .parameters = {{"seed", "1", "the seed of its data"}},
                .sets = {"sums"},
                .n = 20,
                .least_n = 3,
                .make = make});
}

}  // namespace

void add_sums(FunctionRegistry& registry) {
  const char* ours = "the instances are ours";
  add_sum<Denoising>(registry, "denoising",
                     "least squares with a penalty on the total variation, for a noisy staircase", ours);
  add_sum<Classifier>(registry, "classifier", "a hinge loss on n/2 sparse examples, with an l1 penalty",
                      ours);
  add_sum<Covering>(registry, "covering-dual",
                    "the Lagrangian dual of covering n items by 10n sparse sets, negated", ours);
  add_sum<Flows>(registry, "flow-dual", "the Lagrangian dual of a multicommodity flow over n arcs, negated",
                 ours);
  add_sum<Tour>(registry, "held-karp", "Held and Karp's bound on the shortest tour of n cities, negated",
                "Held and Karp (1970)");
  add_sum<TwoStage>(registry, "two-stage", "a stochastic program: the sizes of n plants, with 50 scenarios",
                    ours);
}

}  // namespace ravine::detail
