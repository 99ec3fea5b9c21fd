#pragma once

// A second scan finds the members of the first classes of two or more. While the first are not yet
// certain, a thread may pass over a member of a class that proves to be among them. The store's
// counts show that, and one more scan mends it.

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>

#include "engine/aggregate/contest.hpp"
#include "engine/classes/key_sink.hpp"

namespace rankwise::detail {

// Many threads may use it.
class FirstClasses {
 public:
  // What a thread needs to dismiss an object without a lock.
  struct View {
    std::uint64_t version = 0;
    std::optional<BigInt> last_start = {};  // of the last class, once there are enough
    std::set<std::string, std::less<>> keys = {};
  };

  explicit FirstClasses(std::size_t wanted) : wanted_(wanted) {}

  void refresh(View& view);
  // `describe` is called if the member is kept.
  void offer(KeyView key, std::uint64_t size, const BigInt& position,
             const std::function<Witness()>& describe);

  bool lacks_members() const;
  // Fails if they have too many members to list.
  Contest take(const Job& job);

 private:
  struct Class {
    std::uint64_t size;
    std::map<BigInt, Witness> members = {};
  };

  bool are_too_many() const { return members_ > Search::kMostWitnesses; }

  std::size_t wanted_;
  std::mutex mutex_;
  std::map<std::string, Class, std::less<>> classes_;
  std::map<BigInt, std::string> starts_;  // the lowest position known of each
  std::uint64_t members_ = 0;             // known or not
  std::atomic<std::uint64_t> version_ = 0;
};

class MemberSink final : public Sink {
 public:
  MemberSink(const Plan& plan, std::shared_ptr<const KeyStore> store,
             std::shared_ptr<FirstClasses> first)
      : plan_(plan), store_(std::move(store)), first_(std::move(first)), keys_(plan) {}

  void evaluate(const Matches& matches) override { keys_.evaluate(matches); }
  void add(const Matches& matches) override;

 private:
  const Plan& plan_;
  std::shared_ptr<const KeyStore> store_;
  std::shared_ptr<FirstClasses> first_;
  TileKeys keys_;
  FirstClasses::View view_;
};

}  // namespace rankwise::detail
