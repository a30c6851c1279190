#include <ostream>

#include <ravine/experiments/cli/command.hpp>
#include <ravine/experiments/cli/interrupt.hpp>
#include <ravine/experiments/cli/run_flags.hpp>
#include <ravine/experiments/verify/charged.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/data/text_file.hpp>

namespace ravine::detail {
namespace {

/// A full certificate takes about 45n² bytes, so this serves up to n = 3000, or for five million sparse cuts.
constexpr std::size_t largest_certificate = std::size_t{1} << 29;

Certificate load_certificate(const std::filesystem::path& path) {
  const std::string text = read_text(path, largest_certificate);
  try {
    return parse_certificate(text);
  } catch (const InputError& error) {
    refuse(shown_path(path), ": ", error.what());
  }
}

int verify_file(const Invocation& call) {
  const Format format = call.format();
  if (call.words.empty()) refuse("the certificate is missing; usage: ravine verify FILE --function SPEC");
  const std::string function = one_function(call);
  const Certificate certificate = load_certificate(call.words[0]);
  const Problem problem = make_problem(call.catalog.functions, function, call.count("n", 1));
  const InterruptGuard guard;
  ChargedVerification verdict =
      verify_with_charge(problem, certificate,
                         {.time_limit = call.positive("time-limit"), .interrupt = &InterruptGuard::flag()});
  auto& [holds, message] = static_cast<Verification&>(verdict);
  if (certificate.x.size() != problem.n() && !call.text("n"))
    message += concat("; is --n ", certificate.x.size(), " missing?");
  const bool optimal = certificate.claim == Certificate::Claim::optimal;
  call.out << in_format(
      Record{{"function", function},
             {"n", problem.n()},
             {"claim", optimal ? "optimal" : "infeasible"},
             {"verdict", holds ? "verified" : "rejected"},
             {"message", message},
             {"f", holds && optimal ? Value(problem.maximise ? 0 - certificate.f : certificate.f) : Value()},
             {"proof_gap", holds && optimal ? Value(verdict.gap) : Value()},
             {"proof_radius", holds ? Value(verdict.radius) : Value()},
             {"charge", holds ? Value(verdict.charge) : Value()}},
      format);
  return holds ? 0 : 1;
}

}  // namespace

Command verify_command() {
  const std::vector<Flag> own{{"n", "N", "the number of variables (default: the function's own)"},
                              {"time-limit", "S", "the most seconds"},
                              format_flag()};
  return {.name = "verify",
          .usage = "FILE --function SPEC [OPTION...]",
          .summary = "Test a certificate against a function, in exact arithmetic.",
          .example = "ravine verify proof.json --function maxquad",
          .flags = all_of({function_flags(false), own}),
          .most_words = 1,
          .run = verify_file};
}

}  // namespace ravine::detail
