package org.ffperm.internal;

import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongConsumer;

/** Owns a native object, and frees it once it is closed and no call is using it. */
public final class Handle implements AutoCloseable {
  private static final Cleaner CLEANER = Cleaner.create();
  private static final int CLOSED = Integer.MIN_VALUE;

  private final String name;
  private final long address;
  private final Cleaner.Cleanable cleanable;

  /** The number of calls in progress, with the bit CLOSED. */
  private final AtomicInteger state = new AtomicInteger();

  /** Takes over the object at this address. The name is for messages. */
  public Handle(String name, long address, LongConsumer free) {
    this.name = name;
    this.address = address;
    cleanable = CLEANER.register(this, () -> free.accept(address));
  }

  /** The address, which is valid until the matching {@link #release}. */
  public long acquire() {
    if (state.incrementAndGet() < 0) {
      release();
      throw new IllegalStateException("the " + name + " is closed");
    }
    return address;
  }

  /** Ends a call. */
  public void release() {
    if (state.decrementAndGet() == CLOSED) {
      cleanable.clean(); // which frees at most once
    }
    Reference.reachabilityFence(this);
  }

  @Override
  public void close() {
    if (state.updateAndGet(calls -> calls | CLOSED) == CLOSED) {
      cleanable.clean();
    }
  }
}
