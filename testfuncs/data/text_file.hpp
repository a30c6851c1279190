// Text files as people save them.
#pragma once

#include <filesystem>
#include <string>

namespace ravine::detail {

inline constexpr std::size_t largest_data_file = std::size_t{1} << 30;

/// The content in UTF-8 with '\n' line ends, from UTF-8, UTF-16, UTF-32 or a legacy code page.
/// Throws InputError for a file that cannot be read, is not text, or has more bytes than `limit`.
std::string read_text(const std::filesystem::path& path, std::size_t limit = largest_data_file);

/// A path for a message.
std::string shown_path(const std::filesystem::path& path);

void replace_all(std::string& text, std::string_view from, std::string_view to);

}  // namespace ravine::detail
