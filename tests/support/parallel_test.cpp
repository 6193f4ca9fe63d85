#include "support/parallel.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <chrono>
#include <thread>

#include "support/error.hpp"

namespace ff::test {
namespace {

constexpr size_t piece_size = 10;

// Holds up every piece of the calling thread but its first, until another thread has taken one.
class Rendezvous {
 public:
  // Returns whether this is another thread.
  bool arrive(size_t first) {
    if (std::this_thread::get_id() != caller_) return met_ = true;
    while (first > 0 && !met_ && std::chrono::steady_clock::now() < deadline_) {
      std::this_thread::yield();
    }
    return false;
  }
  [[nodiscard]] bool met() const { return met_; }

 private:
  std::thread::id caller_ = std::this_thread::get_id();
  std::chrono::steady_clock::time_point deadline_ =
      std::chrono::steady_clock::now() + std::chrono::seconds(30);
  std::atomic<bool> met_ = false;
};

TEST(PiecesOnThreads, CoverEachIndexOnce) {
  for (const unsigned threads : {1U, 2U, 3U, max_threads}) {
    for (const size_t count : {0U, 1U, 10U, 11U, 79U, 80U, 81U, 505U}) {
      std::vector<int> visits(count);
      for_pieces(count, piece_size, threads, [&](size_t first, size_t size) {
        EXPECT_TRUE(size > 0 && size <= piece_size);
        for (size_t i = first; i < first + size; ++i) ++visits.at(i);
      });
      EXPECT_EQ(visits, std::vector<int>(count, 1)) << threads << " threads";
    }
  }
}

TEST(PiecesOnThreads, StayOnTheCallerWithOneThread) {
  std::vector<std::thread::id> runners(100);
  for_pieces(100 * piece_size, piece_size, 1, [&](size_t first, size_t /*size*/) {
    runners.at(first / piece_size) = std::this_thread::get_id();
  });
  EXPECT_EQ(runners, std::vector(100, std::this_thread::get_id()));
}

TEST(PiecesOnThreads, ThrowTheErrorOfTheEarliestBadPiece) {
  for (const unsigned threads : {1U, 2U, 5U}) {
    for (size_t earliest = 0; earliest < 400; earliest += piece_size) {
      try {
        for_pieces(400, piece_size, threads, [&](size_t first, size_t /*size*/) {
          if (first >= earliest) throw Error(Cause::range).in_row(first);
        });
        ADD_FAILURE() << "nothing was thrown";
      } catch (const Error& error) {
        EXPECT_EQ(error.index, earliest);
      }
    }
  }
}

TEST(PiecesOnThreads, AreFinishedByTheCallerWhenOtherThreadsFail) {
  Rendezvous rendezvous;
  std::vector<int> visits(40);
  for_pieces(40 * piece_size, piece_size, 3, [&](size_t first, size_t /*size*/) {
    if (rendezvous.arrive(first)) throw std::bad_alloc();
    ++visits.at(first / piece_size);
  });
  EXPECT_TRUE(rendezvous.met());
  EXPECT_EQ(visits, std::vector<int>(40, 1));
}

}  // namespace
}  // namespace ff::test
