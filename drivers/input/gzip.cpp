#include "drivers/input/gzip.hpp"

#include <zlib.h>

#include <algorithm>

#include "kernels/base/error.hpp"

namespace rankwise::detail {

Gunzip::Gunzip()
    : stream_(new z_stream{}, [](z_stream* stream) {
        inflateEnd(stream);
        delete stream;
      }) {
  constexpr int kWithGzipHeader = 16;
  if (inflateInit2(stream_.get(), MAX_WBITS + kWithGzipHeader) != Z_OK) throw std::bad_alloc();
}

bool Gunzip::unpack(std::string& text) {
  constexpr std::size_t kStepBytes = std::size_t{1} << 16;
  // Tapes and archives pad with zeros.
  if (at_end_) used_ = std::min(packed.find_first_not_of('\0', used_), packed.size());
  if (!has_more()) {
    packed.clear();
    used_ = 0;
    return false;
  }
  if (at_end_) inflateReset(stream_.get());
  const std::size_t given = std::min(packed.size() - used_, kStepBytes);
  const std::size_t kept = text.size();
  text.resize(kept + kStepBytes);
  stream_->next_in = reinterpret_cast<Bytef*>(packed.data() + used_);
  stream_->avail_in = static_cast<uInt>(given);
  stream_->next_out = reinterpret_cast<Bytef*>(text.data() + kept);
  stream_->avail_out = kStepBytes;
  const int status = inflate(stream_.get(), Z_NO_FLUSH);
  text.erase(kept + kStepBytes - stream_->avail_out);
  used_ += given - stream_->avail_in;
  at_end_ = status == Z_STREAM_END;
  was_full_ = !at_end_ && stream_->avail_out == 0;
  if (status != Z_OK && status != Z_BUF_ERROR && !at_end_) {
    refuse("its gzip data is damaged ({}); fetch or pack it again",
           stream_->msg == nullptr ? "no cause given" : stream_->msg);
  }
  return true;
}

void Gunzip::finish() const {
  if (!at_end_) refuse("its gzip data ends too soon; is the file cut short?");
}

}  // namespace rankwise::detail
