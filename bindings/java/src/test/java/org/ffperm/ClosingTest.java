package org.ffperm;

import static org.ffperm.Fixtures.HEX;
import static org.ffperm.Fixtures.SECRET;
import static org.ffperm.Fixtures.assertFails;
import static org.ffperm.Fixtures.cipher;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import org.ffperm.internal.Handle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class ClosingTest {
  private static final int THREADS = 3;
  private static final List<String> DIGITS = Collections.nCopies(100, "0123456789");

  @Test
  void closedObjectsThrowEvenWithNothingToDo() {
    Key key = Key.builder(SECRET, 10).build();
    key.close();
    key.close();
    assertFails(IllegalStateException.class, "closed", () -> key.encrypt(new long[0]));
    Cipher cipher = cipher("digits");
    cipher.close();
    assertFails(IllegalStateException.class, "closed", () -> cipher.encrypt(List.of()));
  }

  @Test
  void ciphersOutliveTheirSecret() {
    Secret secret = Secret.parse(HEX);
    Cipher.Builder builder = Cipher.builder(secret, "digits");
    Cipher cipher = builder.build();
    secret.close();
    assertEquals(cipher("digits").encrypt(DIGITS), cipher.encrypt(DIGITS));
    assertFails(IllegalStateException.class, "secret is closed", builder::build);
  }

  @Test
  void theLastCallFreesOnce() {
    AtomicInteger frees = new AtomicInteger();
    Handle handle = new Handle("thing", 1, address -> frees.incrementAndGet());
    handle.acquire();
    handle.close();
    assertFails(IllegalStateException.class, "closed", handle::acquire);
    assertEquals(0, frees.get());
    handle.release();
    assertEquals(1, frees.get());
    assertFails(IllegalStateException.class, "closed", handle::acquire);
    handle.close();
    assertEquals(1, frees.get());
  }

  @Test
  void theCollectorFreesWhatWasLeftOpen() throws InterruptedException {
    CountDownLatch freed = new CountDownLatch(1);
    new Handle("thing", 1, address -> freed.countDown());
    System.gc();
    assertTrue(freed.await(60, TimeUnit.SECONDS));
  }

  @Test
  void callsThatRaceWithCloseAreRightOrThrow() throws Exception {
    race(() -> Secret.parse(HEX), secret -> Key.builder(secret, 1L << 40).build().encrypt(1));
    race(() -> Key.builder(SECRET, 1L << 40).build(), key -> key.encrypt(new long[500])[499]);
    race(() -> cipher("digits"), cipher -> cipher.encrypt(DIGITS));
    race(() -> cipher("digits"), cipher -> cipher.encrypt(DIGITS.get(0)));
    race(() -> FF1.builder(new byte[16]).build(), ff1 -> ff1.encrypt(DIGITS));
  }

  private static <T extends AutoCloseable> void race(Supplier<T> make, Function<T, Object> call)
      throws Exception {
    Object expected = call.apply(make.get());
    ExecutorService pool = Executors.newFixedThreadPool(THREADS);
    for (int round = 0; round < 30; round++) {
      T shared = make.get();
      CountDownLatch running = new CountDownLatch(THREADS);
      Runnable loop =
          () -> {
            assertEquals(expected, call.apply(shared));
            running.countDown();
            while (true) {
              assertEquals(expected, call.apply(shared));
            }
          };
      List<Future<?>> callers = new ArrayList<>();
      for (int i = 0; i < THREADS; i++) {
        callers.add(
            pool.submit(() -> assertFails(IllegalStateException.class, "closed", loop::run)));
      }
      running.await();
      shared.close();
      for (Future<?> caller : callers) {
        caller.get();
      }
    }
    pool.shutdown();
  }
}
