#include "engine/file/result_file.hpp"

#include <unistd.h>

#include <cstring>
#include <fstream>
#include <system_error>
#include <utility>

#include <mutex>
#include "engine/file/result_format.hpp"
#include "engine/plugin/crash.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {

namespace fs = std::filesystem;

namespace {

// A library user may run several queries at once, and few builds of HDF5 are thread-safe.
std::mutex hdf5_mutex;

}  // namespace

Result read_result_file(const std::string& name) {
  std::error_code problem;
  if (!fs::is_regular_file(name, problem)) {
    refuse("cannot read {}: {}", quote(name),
           problem ? problem.message() : "it is not a plain file");
  }
  std::ifstream file(name, std::ios::binary);
  if (!file) refuse("cannot read {}: {}", quote(name), std::strerror(errno));
  // A foreign file may be huge, and its first bytes tell.
  std::string image(kHdf5Signature.size(), 0);
  image.resize(file.read(image.data(), std::ssize(image)).gcount());
  if (image == kHdf5Signature) {
    // By the open file's size, since a running job may replace the one of that name.
    image.resize(file.seekg(0, std::ios::end).tellg());
    image.resize(file.seekg(0).read(image.data(), std::ssize(image)).gcount());
  }
  try {
    const std::scoped_lock lock(hdf5_mutex);
    return from_image(std::move(image));
  } catch (const Error& error) {
    refuse("{} {}", quote(name), error.what());
  }
}

ResultFile::ResultFile(std::string name) : name_(std::move(name)) {
  try {
    path_ = through_links(name_);
    if (fs::exists(path_) && !fs::is_regular_file(path_)) {
      refuse("cannot write {}: it is not a plain file; give --out a file's name", quote(name_));
    }
    if (fs::exists(path_) && access(path_.c_str(), W_OK) != 0) {
      throw std::system_error(errno, std::generic_category());
    }
    lock_.emplace(path_);
  } catch (const std::system_error& error) {
    refuse("cannot write {}: {}; choose another --out", quote(name_), error.code().message());
  }
  if (lock_->state() == FileLock::State::taken_by_another) {
    const std::string holder = lock_->holder();
    refuse(
        "another job is writing {}{}; wait for it to end, or choose another --out. If its node has "
        "died, delete {}",
        quote(name_), holder.empty() ? "" : ", as " + quote(holder), lock_->path().string());
  }
}

void ResultFile::save(const Result& result) const {
  try {
    const std::scoped_lock lock(hdf5_mutex);
    const std::string image = to_image(result);
    if (has_crashed()) fail("{} is not saved again after a plugin's crash", quote(name_));
    replace_file(path_, image);
  } catch (const std::system_error& error) {
    fail("cannot save {}: {}", quote(name_), error.code().message());
  }
}

}  // namespace rankwise::detail
