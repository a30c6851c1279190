#include <algorithm>

#include <ravine/experiments/output/json.hpp>
#include <ravine/experiments/verify.hpp>
#include <ravine/solvers/support/text.hpp>

namespace ravine {
namespace detail {
namespace {

constexpr int certificate_format = 1;
/// A certificate has four levels. The rest is for remarks of the writer's own.
constexpr int deepest_certificate = 20;

/// Its objects are sorted by key, so that one with very many keys is still read quickly.
using ReadJson = nlohmann::json;

Json list_of(const Vector& vector) { return std::vector<double>(vector.begin(), vector.end()); }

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

  [[nodiscard]] Vector vector(const char* key) const {
    const ReadJson& items = list(key);
    if (!std::all_of(items.begin(), items.end(), [](const ReadJson& item) { return item.is_number(); }))
      reject(key, "a list of numbers");
    return Vector::NullaryExpr(std::ssize(items), [&](Index i) { return items[i].get<double>(); });
  }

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

Certificate read_certificate(const Fields& file) {
  if (file.number("format") != certificate_format)
    refuse("the certificate has format ", file.number("format"), ", and this ravine reads format ",
           certificate_format);
  const std::string claim = file.text("claim");
  if (claim != "optimal" && claim != "infeasible") file.reject("claim", "'optimal' or 'infeasible'");
  Certificate certificate{
      .claim = Certificate::Claim::infeasible, .x = file.vector("x"), .radius = file.number("radius")};
  if (file.number("n") != static_cast<double>(certificate.x.size())) file.reject("n", "the length of 'x'");
  if (claim == "optimal") {
    certificate.claim = Certificate::Claim::optimal;
    certificate.f = file.number("f");
    certificate.gap = file.number("gap");
  }
  for (const ReadJson& item : file.list("cuts")) {
    const Fields cut(item, concat("cut ", certificate.cuts.size() + 1));
    certificate.cuts.push_back(
        {cut.text("of"), cut.vector("x"), cut.number("value"), cut.vector("gradient"), cut.number("weight")});
  }
  return certificate;
}

}  // namespace
}  // namespace detail

std::string certificate_text(const Certificate& certificate, std::string_view function) {
  using detail::Json, detail::list_of;
  const auto one_line = [](const Json& json) {
    return std::string(detail::trim(detail::json_text(json, -1)));
  };
  const Json head{{"format", detail::certificate_format},
                  {"claim", certificate.claim == Certificate::Claim::optimal ? "optimal" : "infeasible"},
                  {"function", function},
                  {"n", certificate.x.size()},
                  {"x", list_of(certificate.x)},
                  {"f", certificate.f},
                  {"gap", certificate.gap},
                  {"radius", certificate.radius}};
  // A line for each field and each cut, and not for each number.
  std::string text = "{\n";
  for (const auto& field : head.items())
    text += detail::concat("  \"", field.key(), "\": ", one_line(field.value()), ",\n");
  text += "  \"cuts\": [";
  const char* separator = "\n    ";
  for (const Certificate::Cut& cut : certificate.cuts) {
    text += std::exchange(separator, ",\n    ");
    text += one_line({{"of", cut.of},
                      {"x", list_of(cut.x)},
                      {"value", cut.value},
                      {"gradient", list_of(cut.gradient)},
                      {"weight", cut.weight}});
  }
  return text + "\n  ]\n}\n";
}

Certificate parse_certificate(std::string_view text) {
  detail::refuse_deep_json(text);
  try {
    const auto json = detail::ReadJson::parse(text);
    return detail::read_certificate({json, "the certificate"});
  } catch (const detail::ReadJson::exception& error) {
    // The library's message opens with its own name, and may end with any amount of the file.
    const std::string_view cause =
        std::string_view(error.what()).substr(std::string_view(error.what()).find(' ') + 1);
    detail::refuse("the certificate is not valid JSON: ",
                   cause.substr(0, std::min<std::size_t>(cause.find("; last read"), 200)));
  }
}

}  // namespace ravine
