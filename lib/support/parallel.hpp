// Splitting a batch over threads.
#pragma once

#include <algorithm>
#include <functional>

#include "support/word.hpp"

namespace ff {

inline constexpr unsigned max_threads = 1024;

void run_pieces_in_parallel(size_t pieces, unsigned threads,
                            const std::function<void(size_t)>& work);

// Calls work(first, size) for consecutive pieces of [0, count), on up to `threads` threads. With
// one thread it allocates nothing.
//
// A piece that throws must be safe to run again. The calling thread runs the first piece before
// any other thread starts, and at the end reruns, in order, the pieces that failed. So the
// exception that escapes is that of the earliest bad piece, as with one thread, and a thread that
// cannot start or cannot get its resources costs only time. No thread outlives the call, which
// keeps handles usable after fork.
template <class Work>
void for_pieces(size_t count, size_t piece_size, unsigned threads, const Work& work) {
  const auto run_from = [&](size_t first) { work(first, std::min(piece_size, count - first)); };
  // Below this, starting a thread costs more than it saves.
  constexpr size_t least_pieces_to_share = 8;
  if (threads <= 1 || count < least_pieces_to_share * piece_size) {
    for (size_t first = 0; first < count; first += piece_size) run_from(first);
    return;
  }
  run_pieces_in_parallel((count + piece_size - 1) / piece_size, threads,
                         [&](size_t piece) { run_from(piece * piece_size); });
}

}  // namespace ff
