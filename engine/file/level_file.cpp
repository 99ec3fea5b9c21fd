#include "engine/file/level_file.hpp"

#include <filesystem>
#include <fstream>
#include <streambuf>

#include "engine/file/disk.hpp"
#include "engine/file/sha256.hpp"
#include "kernels/base/error.hpp"
#include "kernels/methods/merging/state_table.hpp"

namespace rankwise::detail {
namespace {

// The file ends in a checksum of its blocks. SHA-256 would take longer than the writing.
constexpr std::size_t kBlockBytes = 1 << 20;

std::uint64_t with_block(std::uint64_t checksum, std::string_view block) {
  constexpr std::uint64_t kOdd = 0x9E37'79B9'7F4A'7C15;
  return block.empty() ? checksum : checksum * kOdd + hash_of_key(block);
}

std::uint64_t checksum_of(std::istream& in, std::uintmax_t bytes) {
  std::uint64_t checksum = 0;
  for (std::string block; bytes > 0 && in; bytes -= block.size()) {
    block.resize(std::min<std::uintmax_t>(bytes, kBlockBytes));
    in.read(block.data(), std::ssize(block));
    checksum = with_block(checksum, block);
  }
  return checksum;
}

class BlockWriter final : public std::streambuf {
 public:
  explicit BlockWriter(int file) : file_(file), block_(kBlockBytes, '\0') {
    setp(block_.data(), block_.data() + kBlockBytes);
  }

  void finish() {
    write_block();
    write_all(file_, {reinterpret_cast<const char*>(&checksum_), sizeof checksum_});
  }

 private:
  void write_block() {
    const std::string_view bytes(pbase(), pptr());
    checksum_ = with_block(checksum_, bytes);
    write_all(file_, bytes);
    setp(pbase(), epptr());
  }
  int_type overflow(int_type byte) override {
    write_block();
    return sputc(traits_type::to_char_type(byte));
  }

  int file_;
  std::string block_;
  std::uint64_t checksum_ = 0;
};

std::uint64_t checksum_of_program() {
  const std::filesystem::path program = "/proc/self/exe";
  std::ifstream in(program, std::ios::binary);
  return checksum_of(in, std::filesystem::file_size(program));
}

}  // namespace

LevelFile::LevelFile(const std::string& result_name, const Job& job)
    : name_(result_name + ".levels"),
      heading_(fmt::format("rankwise levels {:016x} {}", checksum_of_program(),
                           sha256_of(job.json()))) {}

bool LevelFile::exists() const {
  std::error_code ignored;
  return std::filesystem::exists(name_, ignored);
}

void LevelFile::save(const std::function<void(std::ostream&)>& write) const {
  replace_file(std::filesystem::absolute(name_), [&](int file) {
    BlockWriter blocks(file);
    std::ostream out(&blocks);
    out.exceptions(std::ios::badbit);
    out << heading_;
    write(out);
    blocks.finish();
  });
}

bool LevelFile::restore(const std::function<void(std::istream&)>& read) const {
  std::error_code missing;
  const std::uintmax_t bytes = std::filesystem::file_size(name_, missing);
  std::uint64_t saved = 0;
  if (missing || bytes < heading_.size() + sizeof saved) return false;
  std::ifstream in(name_, std::ios::binary);
  const std::uint64_t checksum = checksum_of(in, bytes - sizeof saved);
  in.read(reinterpret_cast<char*>(&saved), sizeof saved);
  std::string heading(heading_.size(), '\0');
  in.seekg(0).read(heading.data(), std::ssize(heading));
  if (!in || checksum != saved || heading != heading_) return false;
  in.exceptions(std::ios::failbit | std::ios::badbit);
  read(in);
  return true;
}

void LevelFile::remove() const {
  std::error_code ignored;
  std::filesystem::remove(name_, ignored);
}

}  // namespace rankwise::detail
