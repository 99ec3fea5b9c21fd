#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <system_error>

#include "drivers/cli/output/streams.hpp"
#include "drivers/cli/pictures/pictures.hpp"
#include "engine/file/disk.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

[[noreturn]] void refuse_picture(const std::string& name, const std::string& cause) {
  refuse("cannot write {}: {}; choose another name for the picture", quote(name), cause);
}

}  // namespace

void require_picture_place(const std::string& name) {
  if (name == "-") return;
  std::error_code ignored;
  // A slip of the hand must not put a picture in place of a week's result.
  if (char first = 0; std::filesystem::is_regular_file(name, ignored) &&
                      std::ifstream(name) >> first && first != '<') {
    refuse("{} exists and is not SVG; choose another name for the picture", quote(name));
  }
  const std::filesystem::path place = std::filesystem::exists(name, ignored)
                                          ? std::filesystem::path(name)
                                          : std::filesystem::absolute(name, ignored).parent_path();
  if (std::filesystem::is_directory(name, ignored)) refuse_picture(name, "it is a folder");
  if (access(place.c_str(), W_OK) != 0)
    refuse_picture(name, std::generic_category().message(errno));
}

void write_picture(const Drawing& drawing, const std::string& name) {
  if (name == "-") return write_out(drawing.document());
  require_picture_place(name);
  try {
    write_whole_file(name, drawing.document());
  } catch (const std::system_error& error) {
    refuse_picture(name, error.code().message());
  }
}

}  // namespace rankwise::detail
