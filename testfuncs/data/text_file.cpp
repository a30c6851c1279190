#include <algorithm>
#include <array>
#include <cstring>
#include <memory>

#include <iconv.h>

#include <ravine/solvers/support/text.hpp>
#include <ravine/testfuncs/data/text_file.hpp>

namespace ravine::detail {
namespace {

using namespace std::string_view_literals;

std::string read_bytes(const std::filesystem::path& path, std::size_t limit) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
  if (!file) refuse("cannot read ", shown_path(path), ": ", std::strerror(errno));
  std::error_code no_size;  // a pipe has none
  const bool known_too_large = std::filesystem::file_size(path, no_size) > limit && !no_size;
  std::string bytes;
  std::array<char, 65536> buffer{};
  while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file.get())) {
    bytes.append(buffer.data(), count);
    if (known_too_large || bytes.size() > limit)
      refuse(shown_path(path), " is larger than the limit of ", limit >> 20, " MiB");
    if (bytes.size() == count && bytes.find("\0\0\0\0\0\0\0\0"sv) != std::string::npos) break;  // binary
  }
  if (std::ferror(file.get()) != 0) refuse("cannot read ", shown_path(path), ": ", std::strerror(errno));
  return bytes;
}

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text;
  std::array<char, 65536> buffer{};
  char* in = bytes.data();
  std::size_t left = bytes.size();
  for (bool more = true; more;) {
    char* out = buffer.data();
    std::size_t room = buffer.size();
    more = iconv(converter, &in, &left, &out, &room) == SIZE_MAX && errno == E2BIG;
    text.append(buffer.data(), out);
  }
  iconv_close(converter);
  return left == 0 ? std::optional(std::move(text)) : std::nullopt;
}

/// By the byte-order mark, or else by the zeros that wide encodings put beside plain characters.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  std::array<std::size_t, 2> zeros{};
  const std::size_t sample = std::min<std::size_t>(bytes.size(), 4096);
  for (std::size_t i = 0; i < sample; ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
  if (zeros[0] + zeros[1] <= sample / 8) return nullptr;
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

/// Cyrillic words are runs of high bytes, where Western accents stand alone. Only names depend on the guess.
const char* code_page(std::string_view bytes) {
  std::size_t high = 0, in_runs = 0, dos_letters = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const auto c = static_cast<unsigned char>(bytes[i]);
    if (c < 0x80) continue;
    ++high;
    in_runs += i > 0 && (bytes[i - 1] & 0x80) != 0 ? 1 : 0;
    dos_letters += c < 0xB0 ? 1 : 0;
  }
  if (3 * in_runs <= high) return "CP1252";
  return 3 * dos_letters > high ? "CP866" : "CP1251";
}

std::optional<std::string> decode(const std::string& bytes) {
  if (const char* encoding = wide_encoding(bytes)) return to_utf8(bytes, encoding);
  if (std::ranges::none_of(bytes, [](char c) { return (c & 0x80) != 0; })) return bytes;
  if (auto text = to_utf8(bytes, "UTF-8")) return text;
  if (auto text = to_utf8(bytes, code_page(bytes))) return text;
  return to_utf8(bytes, "ISO-8859-1");
}

}  // namespace

std::string shown_path(const std::filesystem::path& path) { return concat("'", path.string(), "'"); }

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  std::string replaced;
  std::size_t done = 0;
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, done)) {
    replaced.append(text, done, at - done).append(to);
    done = at + from.size();
  }
  if (done > 0) text = std::move(replaced.append(text, done));
}

std::string read_text(const std::filesystem::path& path, std::size_t limit) {
  const std::string bytes = read_bytes(path, limit);
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0") || bytes.starts_with("\x1F\x8B"))
    refuse(shown_path(path), " is a workbook or an archive; save or unpack it as text");
  std::string text = decode(bytes).value_or(std::string(1, '\0'));
  if (text.find('\0') != std::string::npos) refuse(shown_path(path), " is not a text file");
  replace_all(text, "\xEF\xBB\xBF", "");
  for (const char* line_end : {"\r\r\n", "\r\n", "\r"}) replace_all(text, line_end, "\n");
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  return text;
}

}  // namespace ravine::detail
