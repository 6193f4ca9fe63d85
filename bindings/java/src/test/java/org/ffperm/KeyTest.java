package org.ffperm;

import static org.ffperm.Fixtures.SECRET;
import static org.ffperm.Fixtures.assertFails;
import static org.ffperm.Fixtures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.math.BigInteger;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class KeyTest {
  private static final long N = 10_000_000_000_000_000L;
  private final Key key = Key.builder(SECRET, N).build();

  @Test
  void batchesOfAnyLengthEqualSingleCalls() {
    for (int count : new int[] {0, 1, 2047, 2048, 2049, 5000}) {
      long[] values = new Random(count).longs(count, 0, N).toArray();
      long[] before = values.clone();
      long[] tokens = key.encrypt(values, 7);
      assertArrayEquals(LongStream.of(values).map(x -> key.encrypt(x, 7)).toArray(), tokens);
      assertArrayEquals(before, values);
      assertArrayEquals(values, key.decrypt(tokens, 7));
      assertArrayEquals(values, key.decrypt(key.encrypt(values)));
    }
  }

  @Test
  void oneStepIsTheDefault() {
    assertEquals(key.encrypt(42, 2), key.encrypt(key.encrypt(42)));
    assertEquals(key.encrypt(42, -1), key.decrypt(42));
    assertEquals(key.encrypt(42), key.encrypt(BigInteger.valueOf(42)).longValueExact());
    assertEquals(key.decrypt(42), key.decrypt(BigInteger.valueOf(42)).longValueExact());
  }

  @Test
  void valuesOutsideTheDomainAreRefused() {
    for (long bad : new long[] {-1, N, Long.MIN_VALUE}) {
      assertRefused(-1, -1, () -> key.encrypt(bad));
      assertRefused(-1, -1, () -> key.encrypt(BigInteger.valueOf(bad)));
      long[] values = new long[5000];
      values[4100] = values[4200] = bad;
      assertRefused(4100, -1, () -> key.encrypt(values));
    }
    assertThrows(NullPointerException.class, () -> key.encrypt((long[]) null));
  }

  @Test
  void longsServeOnlyWhereNoResultWraps() {
    BigInteger limit = BigInteger.TWO.pow(63);
    Key widest = Key.builder(SECRET, limit).build();
    assertEquals(Long.MAX_VALUE, widest.decrypt(widest.encrypt(Long.MAX_VALUE)));
    assertRefused(-1, -1, () -> widest.encrypt(Long.MIN_VALUE));
    Key wider = Key.builder(SECRET, limit.add(BigInteger.ONE)).build();
    assertFails(FfpermException.class, "BigInteger", () -> wider.encrypt(1));
    assertFails(FfpermException.class, "BigInteger", () -> wider.encrypt(new long[1]));
  }

  @Test
  void badOptionsAreRefused() {
    assertRefused(-1, -1, () -> Key.builder(SECRET, 0));
    assertRefused(-1, -1, () -> Key.builder(SECRET, -1));
    assertRefused(-1, -1, () -> Key.builder(SECRET, BigInteger.TWO.pow(4097)).build());
    assertRefused(-1, -1, () -> Key.builder(SECRET, N).precompute(true).build());
    assertRefused(-1, -1, () -> Key.builder(SECRET, N).tweak(new byte[65_537]).build());
    for (long count : new long[] {-1, 3, 1000}) {
      Map<BigInteger, BigInteger> runs = Map.of(BigInteger.TWO, BigInteger.valueOf(count));
      assertRefused(-1, -1, () -> Key.builder(SECRET, 10).shape(runs).build());
    }
    assertRefused(-1, -1, () -> Key.builder(SECRET, 10).shape(Map.of()).build());
  }
}
