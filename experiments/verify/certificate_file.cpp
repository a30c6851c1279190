#include <algorithm>
#include <functional>
#include <ranges>

#include <ravine/experiments/output/json.hpp>
#include <ravine/experiments/verify.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine {
namespace detail {
namespace {

/// A certificate has four levels. The rest is for remarks of the writer's own.
constexpr int deepest_certificate = 20;

/// Its objects are sorted by key, so that one with very many keys is still read quickly.
using ReadJson = nlohmann::json;

/// Before any memory is spent on it.
void refuse_deep_json(std::string_view text) {
  int depth = 0;
  bool quoted = false;
  for (std::size_t k = 0; k < text.size(); ++k) {
    const char c = text[k];
    if (c == '\\') ++k;
    if (c == '"') quoted = !quoted;
    if (!quoted && (c == ']' || c == '}')) --depth;
    if (!quoted && (c == '[' || c == '{') && ++depth > deepest_certificate)
      refuse("the certificate is nested deeper than the limit of ", deepest_certificate);
  }
}

/// An object of the file, whose errors name it and the key.
class Fields {
 public:
  Fields(const ReadJson& json, std::string owner) : json_(json), owner_(std::move(owner)) {
    if (!json.is_object()) refuse(owner_, " must be a JSON object");
  }

  [[nodiscard]] double number(const char* key) const { return at(key, &ReadJson::is_number, "a number"); }
  [[nodiscard]] std::string text(const char* key) const { return at(key, &ReadJson::is_string, "a text"); }
  [[nodiscard]] const ReadJson& list(const char* key) const { return at(key, &ReadJson::is_array, "a list"); }

  [[nodiscard]] bool has(const char* key) const { return json_.contains(key); }
  [[nodiscard]] bool flag(const char* key) const {
    return has(key) && at(key, &ReadJson::is_boolean, "true or false");
  }
  [[nodiscard]] Index whole(const char* key) const { return whole(number(key), key); }
  [[nodiscard]] Index whole(double number, const char* key) const {
    if (number != std::trunc(number) || !(number >= 0 && number < 1e15))
      reject(key, "whole and not negative");
    return static_cast<Index>(number);
  }

  [[nodiscard]] Vector vector(const ReadJson& items, const char* key) const {
    if (!items.is_array() ||
        !std::all_of(items.begin(), items.end(), [](const ReadJson& item) { return item.is_number(); }))
      reject(key, "a list of numbers");
    return Vector::NullaryExpr(std::ssize(items), [&](Index i) { return items[i].get<double>(); });
  }
  [[nodiscard]] Vector vector(const char* key) const { return vector(list(key), key); }

  [[noreturn]] void reject(const char* key, std::string_view expected) const {
    refuse("in ", owner_, ", ", quote(key), " must be ", expected);
  }

 private:
  const ReadJson& at(const char* key, bool (ReadJson::*is_fit)() const noexcept, const char* expected) const {
    if (!json_.contains(key)) refuse(owner_, " has no ", quote(key));
    if (!(json_[key].*is_fit)()) reject(key, expected);
    return json_[key];
  }

  const ReadJson& json_;
  std::string owner_;
};

/// Takes each cut out of the document as soon as it has been parsed, since a million of them would fill a
/// gigabyte.
class CertificateReader {
 public:
  /// The parser's callback, which says whether to keep what it has read.
  bool keeps(int depth, ReadJson::parse_event_t event, const ReadJson& parsed) {
    using Event = ReadJson::parse_event_t;
    if (event == Event::key && depth == 1) in_cuts_ = parsed == "cuts";
    const bool is_cut = in_cuts_ && depth == 2 &&
                        (event == Event::value || event == Event::array_end || event == Event::object_end);
    if (!is_cut) return event != Event::object_end || depth == 0;
    try {
      if (fault_.empty()) read_cut({parsed, concat("cut ", ++count_)});
    } catch (const InputError& error) {
      fault_ = error.what();  // an unknown format would explain it
    }
    return false;
  }

  Certificate finish(const Fields& file) {
    const double format = file.number("format");
    if (format != 1 && format != 2)
      refuse("the certificate has format ", format, ", and this ravine reads the formats 1 and 2");
    const std::string claim = file.text("claim");
    if (claim != "optimal" && claim != "infeasible") file.reject("claim", "'optimal' or 'infeasible'");
    proof_.claim = claim == "optimal" ? Certificate::Claim::optimal : Certificate::Claim::infeasible;
    proof_.x = file.vector("x");
    proof_.radius = file.number("radius");
    if (file.number("n") != static_cast<double>(proof_.x.size())) file.reject("n", "the length of 'x'");
    if (claim == "optimal") std::tie(proof_.f, proof_.gap) = std::tuple{file.number("f"), file.number("gap")};
    std::tie(proof_.negated, proof_.warm) = std::tuple{file.flag("negated"), file.flag("warm")};
    if (!file.list("cuts").empty() || !fault_.empty()) refuse(fault_);
    if (!(format == 1 ? proof_.sparse_cuts.empty() : proof_.cuts.empty()))
      refuse("a cut has the key 'x' in format 1, and only there");
    if (format == 1) return std::move(proof_);
    std::tie(proof_.terms, proof_.group) = std::tuple{file.whole("terms"), file.whole("group")};
    for (const ReadJson& point : file.list("points")) proof_.points.push_back(file.vector(point, "points"));
    return std::move(proof_);
  }

 private:
  void read_cut(const Fields& cut) {
    if (cut.has("x") || !cut.has("indices"))
      return proof_.cuts.push_back({cut.text("of"), cut.vector("x"), cut.number("value"),
                                    cut.vector("gradient"), cut.number("weight")});
    const Vector gradient = cut.vector("gradient");
    std::vector<Index> indices;
    for (const double index : cut.vector("indices")) indices.push_back(cut.whole(index, "indices"));
    proof_.sparse_cuts.push_back({cut.text("of"),
                                  cut.has("term") ? cut.whole("term") : 0,
                                  cut.has("point") ? cut.whole("point") : -1,
                                  cut.number("value"),
                                  std::move(indices),
                                  {gradient.begin(), gradient.end()},
                                  cut.number("weight")});
  }

  Certificate proof_;
  bool in_cuts_ = false;
  Count count_ = 0;
  std::string fault_;
};

/// A line for each field, each point and each cut, and not for each number.
class CertificateWriter {
 public:
  void field(const char* key, const auto& value) {
    text += concat(text.empty() ? "{" : ",", "\n  \"", key, "\": ");
    write(value);
  }

  std::string text;

 private:
  void write(const std::string& words) { text += words == "f" ? "\"f\"" : trim(json_text(Json(words), -1)); }
  void write(bool holds) { text += holds ? "true" : "false"; }
  void write(Index whole) { text += std::to_string(whole); }
  /// A whole number gets a point, or a reader would take all the digits of a large one for exact.
  void write(double number) {
    const std::string digits = std::isfinite(number) ? exact_text(number) : "null";
    text += digits;
    if (digits.find_first_of(".en") == std::string::npos) text += ".0";
  }
  void write(const std::ranges::range auto& items) {
    constexpr bool flat = std::is_arithmetic_v<std::ranges::range_value_t<decltype(items)>>;
    const char* separator = flat ? "" : "\n    ";
    text += '[';
    for (const auto& item : items) {
      text += std::exchange(separator, flat ? "," : ",\n    ");
      write(item);
    }
    text += flat ? "]" : "\n  ]";
  }
  void member(const char* key, const auto& value) {
    text.append(text.back() == '{' ? "\"" : ",\"").append(key).append("\":");
    write(value);
  }
  void write(const Certificate::Cut& cut) {
    text += '{';
    member("of", cut.of);
    member("x", cut.x);
    member("value", cut.value);
    member("gradient", cut.gradient);
    member("weight", cut.weight);
    text += '}';
  }
  void write(const Certificate::SparseCut& cut) {
    text += '{';
    member("of", cut.of);
    if (cut.of == "f") member("term", cut.term);
    if (cut.point >= 0) member("point", cut.point);
    member("value", cut.value);
    member("indices", cut.indices);
    member("gradient", cut.gradient);
    member("weight", cut.weight);
    text += '}';
  }
};

}  // namespace
}  // namespace detail

std::string certificate_text(const Certificate& certificate, std::string_view function) {
  const bool sparse = !certificate.sparse_cuts.empty();
  detail::CertificateWriter out;
  out.field("format", Index{sparse ? 2 : 1});
  out.field("claim",
            std::string(certificate.claim == Certificate::Claim::optimal ? "optimal" : "infeasible"));
  out.field("function", std::string(function));
  out.field("n", certificate.x.size());
  out.field("x", certificate.x);
  out.field("f", certificate.f);
  out.field("gap", certificate.gap);
  out.field("radius", certificate.radius);
  if (certificate.negated) out.field("negated", true);
  if (certificate.warm) out.field("warm", true);
  if (sparse) {
    out.field("terms", certificate.terms);
    out.field("group", certificate.group);
    out.field("points", certificate.points);
  }
  sparse ? out.field("cuts", certificate.sparse_cuts) : out.field("cuts", certificate.cuts);
  return std::move(out.text += "\n}\n");
}

Certificate parse_certificate(std::string_view text) {
  detail::refuse_deep_json(text);
  try {
    detail::CertificateReader reader;
    const auto json =
        detail::ReadJson::parse(text, std::bind_front(&detail::CertificateReader::keeps, &reader));
    return reader.finish({json, "the certificate"});
  } catch (const detail::ReadJson::exception& error) {
    // The library's message opens with its own name, and may end with any amount of the file.
    const std::string_view cause =
        std::string_view(error.what()).substr(std::string_view(error.what()).find(' ') + 1);
    detail::refuse("the certificate is not valid JSON: ",
                   cause.substr(0, std::min<std::size_t>(cause.find("; last read"), 200)));
  }
}

}  // namespace ravine
