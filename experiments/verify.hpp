// Certificates as files, and their test in exact arithmetic. See docs/proofs.md.
#pragma once

#include <string>
#include <string_view>

#include <ravine/solvers/certificate.hpp>
#include <ravine/solvers/options.hpp>
#include <ravine/solvers/problem.hpp>

namespace ravine {

/// JSON whose numbers read back to the same bits. `function` is a label for the reader.
std::string certificate_text(const Certificate& certificate, std::string_view function);
/// Throws InputError, with the place, if the text does not have the form of a certificate.
Certificate parse_certificate(std::string_view text);

struct Verification {
  bool holds = false;
  std::string message{};  ///< what is proved, or the first reason why nothing is
};

/// Evaluates the problem anew at every point of the certificate, which may come from anywhere, and does its
/// sums exactly, with each value charged for its own rounding. Of the options, the time limit and the
/// interrupt hold.
Verification verify(const Problem& problem, const Certificate& certificate, const Options& options = {});

}  // namespace ravine
