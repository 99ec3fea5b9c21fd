#pragma once

// A text in UTF-8, as other programs would save it.

#include <zlib.h>

#include <bit>
#include <string>
#include <string_view>

namespace rankwise::detail {

inline std::string with_line_ends(std::string_view text, std::string_view end) {
  std::string saved;
  for (const char letter : text) saved += letter == '\n' ? end : std::string_view(&letter, 1);
  return saved;
}

// For characters below U+10000.
inline std::string in_utf16(std::string_view text) {
  std::string saved = "\xFF\xFE";
  for (std::size_t at = 0; at < text.size();) {
    const auto first = static_cast<unsigned char>(text[at++]);
    unsigned point = first & (0x7FU >> std::countl_one(first));
    for (int i = 1; i < std::countl_one(first); ++i) point = point << 6 | (text[at++] & 0x3F);
    saved += {static_cast<char>(point), static_cast<char>(point >> 8)};
  }
  return saved;
}

inline std::string gzipped(std::string text) {
  constexpr int kWithGzipHeader = 16;
  z_stream stream{};
  deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + kWithGzipHeader, 8,
               Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(text.data());
  stream.avail_in = static_cast<uInt>(text.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

}  // namespace rankwise::detail
