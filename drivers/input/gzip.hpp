#pragma once

#include <memory>
#include <string>
#include <string_view>

struct z_stream_s;

namespace rankwise::detail {

// Unpacks gzip's bytes as they come. Files that were joined end to end give their joined texts.
class Gunzip {
 public:
  static constexpr std::string_view kMagic = "\x1F\x8B";

  Gunzip();

  // Appends some of the text. False if `packed` must get more first.
  bool unpack(std::string& text);
  bool has_more() const { return used_ < packed.size() || was_full_; }
  // Refuses if the input has ended too soon.
  void finish() const;

  std::string packed;

 private:
  std::shared_ptr<z_stream_s> stream_;
  std::size_t used_ = 0;
  bool was_full_ = false;
  bool at_end_ = false;
};

}  // namespace rankwise::detail
