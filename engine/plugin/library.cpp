#include "engine/plugin/library.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <cstdlib>
#include <iterator>
#include <sstream>

#include "engine/file/disk.hpp"
#include "engine/file/sha256.hpp"
#include "engine/plugin/process.hpp"
#include "engine/plugin/sources.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

namespace fs = std::filesystem;

// Without contraction, floating point gives the same values on unlike nodes.
constexpr std::string_view kCompilerFlags =
    "-std=c++20 -O3 -march=native -ffp-contract=off -fPIC -fvisibility=hidden -Werror=return-type";
constexpr std::string_view kLibraryStart = "\177ELF";
constexpr std::size_t kLongestDiagnostics = 20'000;

std::string environment(const char* name) {
  const char* const value = std::getenv(name);
  return value != nullptr ? value : "";
}

std::vector<std::string> words_in(std::string_view text) {
  std::istringstream stream{std::string(text)};
  return {std::istream_iterator<std::string>(stream), {}};
}

// Empty if there is none.
fs::path cache_folder() {
  if (const fs::path own = environment("RANKWISE_CACHE"); !own.empty()) return fs::absolute(own);
  if (const fs::path all = environment("XDG_CACHE_HOME"); all.is_absolute())
    return all / "rankwise";
  if (const fs::path home = environment("HOME"); home.is_absolute())
    return home / ".cache/rankwise";
  return {};
}

bool is_mounted_noexec(const fs::path& path) {
  struct statvfs mount{};
  return statvfs(path.c_str(), &mount) == 0 && (mount.f_flag & ST_NOEXEC) != 0;
}

// A folder that only this process uses: inside the cache if possible, so that a rename publishes.
class Workshop {
 public:
  enum class Use : std::uint8_t { compiling, compiling_and_loading };

  Workshop(const fs::path& cache, Use use) {
    std::error_code ignored;
    fs::create_directories(cache, ignored);
    for (const fs::path& parent : {cache, fs::path(environment("TMPDIR")), fs::path("/tmp")}) {
      if (parent.empty() || (use != Use::compiling && is_mounted_noexec(parent))) continue;
      std::string name = fs::absolute(parent) / "rankwise-XXXXXX";
      if (mkdtemp(name.data()) == nullptr) continue;
      path_ = name;
      return;
    }
    refuse(
        "there is no folder to compile plugins in; set RANKWISE_CACHE to one that you can write, "
        "and that is not mounted noexec");
  }
  Workshop(const Workshop&) = delete;
  ~Workshop() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  fs::path operator/(const char* name) const { return path_ / name; }

 private:
  fs::path path_;
};

// What one of the headers' own assertions says, if it failed. The other errors follow from it.
std::string_view signature_fault(std::string_view diagnostics) {
  constexpr std::string_view kMark = "wrong signature: ";
  for (const std::string_view line : split(diagnostics, '\n')) {
    const std::size_t mark = line.find(kMark);
    if (mark == line.npos || line.find("error") > mark) continue;
    const std::string_view text = line.substr(mark + kMark.size());
    return text.substr(0, text.rfind('"'));  // with which some compilers end it
  }
  return {};
}

class Compiler {
 public:
  Compiler(std::string file, fs::path log) : file_(std::move(file)), log_(std::move(log)) {
    if (words_.empty()) words_ = {"c++"};
  }

  const std::vector<std::string>& words() const { return words_; }

  // Returns what it printed. Libraries must follow the code that uses them.
  std::string run(const std::vector<std::string>& arguments) const {
    std::vector<std::string> command;
    std::vector<std::string> libraries;
    for (const std::string& word : words_)
      (word.starts_with("-l") ? libraries : command).push_back(word);
    for (const auto& more : {words_in(kCompilerFlags), arguments, libraries}) {
      command.insert(command.end(), more.begin(), more.end());
    }
    const bool succeeded = run_compiler(command, log_);
    std::string printed = plugin_file_text(log_);
    if (succeeded) return printed;
    if (const std::string_view fault = signature_fault(printed); !fault.empty())
      refuse("in the plugin {}, {}", quote(file_), fault);
    if (printed.size() > kLongestDiagnostics)
      printed.replace(kLongestDiagnostics, printed.size(), "...");
    refuse("the plugin {} does not compile with {}:\n{}", quote(file_), quote(join(words_, " ")),
           trim(printed));
  }

  // The predefined macros tell what -march=native means on this node.
  std::string identity() const {
    const std::string version = run({"--version"});
    return fmt::format("{} {}\n{}{}", join(words_, " "), kCompilerFlags, version,
                       run({"-dM", "-E", "-x", "c++", "/dev/null"}));
  }

 private:
  std::string file_;
  fs::path log_;
  std::vector<std::string> words_ = words_in(environment("CXX"));
};

void* try_to_load(const fs::path& library) {
  return dlopen(fs::absolute(library).c_str(), RTLD_NOW | RTLD_LOCAL);
}

void* load(const fs::path& library, const std::string& file) {
  void* const handle = try_to_load(library);
  if (handle != nullptr) return handle;
  if (is_mounted_noexec(library))
    refuse("the plugin {} is on a noexec mount; move it, or give its source", quote(file));
  refuse("the plugin {} cannot be loaded: {}", quote(file), dlerror());
}

// Returns the flags that compile the file against the program's own headers.
std::vector<std::string> source_words(const std::string& file, const Workshop& workshop) {
  for (const auto& [name, text] : plugin_headers()) {
    const fs::path header = workshop / "include" / name;
    fs::create_directories(header.parent_path());
    write_all(Descriptor(header, O_WRONLY | O_CREAT), text);
  }
  const bool looks_like_flag = file.starts_with('-') || file.starts_with('@');
  return {"-isystem", workshop / "include", "-x", "c++", looks_like_flag ? "./" + file : file};
}

PluginLibrary compile_and_load(const std::string& file) {
  const DeferredSignals deferred;
  const fs::path cache = cache_folder();
  const Workshop workshop(cache, Workshop::Use::compiling_and_loading);
  const Compiler compiler(file, workshop / "log");

  // What is compiled is what was hashed, even if the user edits the source meanwhile.
  const fs::path unit = workshop / "plugin.ii";
  std::vector<std::string> words = source_words(file, workshop);
  words.insert(words.end(), {"-E", "-o", unit});
  compiler.run(words);
  const std::string preprocessed = plugin_file_text(unit);
  const std::string hash = hash_of_sources(file, preprocessed, compiler.words());
  const fs::path cached =
      cache / (sha256_of(compiler.identity() + without_markers(preprocessed)) + ".so");
  if (void* const handle = cache.empty() ? nullptr : try_to_load(cached)) return {handle, hash};

  const fs::path built = workshop / "plugin.so";
  compiler.run({"-shared", unit, "-o", built});
  fsync(Descriptor(built, O_RDONLY));
  // Unlike a rename, a link never replaces the winner of a race, which on NFS would take the file
  // from under other nodes. The rename is for a damaged entry, or a file system without links.
  if (!cache.empty()) {
    std::error_code ignored;
    fs::create_hard_link(built, cached, ignored);
    if (void* const handle = try_to_load(cached)) return {handle, hash};
    std::error_code unmoved;
    fs::rename(built, cached, unmoved);
    if (!unmoved) return {load(cached, file), hash};
  }
  return {load(built, file), hash};
}

}  // namespace

void build_plugin(const std::string& file, const std::string& library,
                  const std::string& processor) try {
  if (plugin_file_text(file).starts_with(kLibraryStart))
    refuse("{} is a library already; give its source", quote(file));
  if (fs::exists(library) && !plugin_file_text(library).starts_with(kLibraryStart))
    refuse("{} exists, and is no library; choose another --out", quote(library));
  const DeferredSignals deferred;
  const Workshop workshop(cache_folder(), Workshop::Use::compiling);
  std::vector<std::string> words = source_words(file, workshop);
  words.insert(words.end(), {"-march=" + processor, "-shared", "-o", workshop / "plugin.so"});
  Compiler(file, workshop / "log").run(words);
  replace_file(fs::absolute(library), plugin_file_text(workshop / "plugin.so"));
} catch (const std::system_error& error) {
  fail("cannot write {}: {}", quote(library), error.what());
}

PluginLibrary open_plugin(const std::string& file) {
  const std::string bytes = plugin_file_text(file);
  if (bytes.starts_with(kLibraryStart)) return {load(file, file), sha256_of(bytes)};
  try {
    return compile_and_load(file);
  } catch (const std::system_error& error) {
    fail("the plugin {} cannot be compiled: {}; set RANKWISE_CACHE to a folder with room",
         quote(file), error.what());
  }
}

}  // namespace rankwise::detail
