// What the problem itself says at the points of a certificate.
#pragma once

#include <map>

#include <ravine/solvers/certificate.hpp>
#include <ravine/solvers/problem/rows.hpp>
#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/external/process.hpp>

namespace ravine::detail {

/// Ends a verification, with the reason.
[[noreturn]] void deny(const auto&... parts) { throw std::runtime_error(concat(parts...)); }

/// Another machine's exp or log may differ in the last bit, and a formula has several of them.
inline constexpr double agreement_in_roundings = 16;

class Evaluator {
 public:
  using Cut = Certificate::Cut;

  Evaluator(const Problem& problem, const Options& options);

  /// f at a point. The `label` is for messages.
  [[nodiscard]] Cut at(const Vector& x, const std::string& label) const {
    return evaluate(problem_.f, x, label);
  }
  /// The cut as the problem gives it. Its value agrees with the written one, and its gradient may not.
  [[nodiscard]] Cut remake(const Cut& cut, const std::string& label) const;
  /// The cut of a bound or of a linear row is exact.
  [[nodiscard]] bool is_linear(const Cut& cut) const;
  void require_patience() const;

  static void require_value(double written, const Cut& fresh, const std::string& label);
  /// How the two gradients differ, if by more than their last bits.
  static std::optional<std::string> other_gradient(const Cut& written, const Cut& fresh,
                                                   const std::string& label);

  const Rows rows;

 private:
  /// What the key `of` names: a nonlinear row, or else an affine function with this slope and this value at
  /// 0.
  struct Named {
    const Function* c = nullptr;
    Slope slope{};
    double value = 0;
    Index side = -1;
  };

  [[nodiscard]] Cut evaluate(const Function& function, const Vector& x, const std::string& label) const;
  [[nodiscard]] Cut by_name(const Cut& cut, const std::string& label) const;
  [[nodiscard]] std::optional<Cut> by_search(const Cut& cut) const;

  const Problem& problem_;
  Patience patience_;
  std::map<std::string, Named> functions_;
};

}  // namespace ravine::detail
