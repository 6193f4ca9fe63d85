package org.ffperm;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Objects;
import org.ffperm.internal.Handle;
import org.ffperm.internal.Native;
import org.ffperm.internal.Utf8;

/**
 * A keyed permutation P of the integers from 0 to N - 1. The key material is a {@link Secret}. P^m,
 * which applies P m times, costs the same for every m. The methods on long serve N up to 2^63.
 */
public final class Key implements AutoCloseable {
  /** The cycle structure. Only RANDOM still looks random when several values of m are used. */
  public enum Shape {
    /** That of a random permutation. */
    RANDOM,
    /** One cycle through all N values. */
    CYCLE,
    /** Pairs, and one fixed point if N is odd. */
    INVOLUTION
  }

  /** FF_SHAPE_RUNS. The other FF_SHAPE_* are the ordinals of Shape. */
  private static final int SHAPE_RUNS = 3;

  private final Handle handle;
  private final BigInteger size;
  private final int valueBits;

  private Key(long address, BigInteger size) {
    handle = new Handle("key", address, Native::keyFree);
    this.size = size;
    valueBits = size.subtract(BigInteger.ONE).bitLength();
  }

  /** Starts a key for the integers from 0 to n - 1. */
  public static Builder builder(Secret secret, long n) {
    return builder(secret, BigInteger.valueOf(n));
  }

  /** Starts a key for the integers from 0 to n - 1, where n is at most 2^4096. */
  public static Builder builder(Secret secret, BigInteger n) {
    return new Builder(secret, n);
  }

  /** P(x). */
  public long encrypt(long x) {
    return encrypt(x, 1);
  }

  /** P^m(x). */
  public long encrypt(long x, long m) {
    return iterate(false, x, m);
  }

  /** P of each value, many times faster than a loop. */
  public long[] encrypt(long[] x) {
    return encrypt(x, 1);
  }

  /** P^m of each value. */
  public long[] encrypt(long[] x, long m) {
    return iterate(false, x, m);
  }

  /** P(x), for any N. */
  public BigInteger encrypt(BigInteger x) {
    return encrypt(x, BigInteger.ONE);
  }

  /** P^m(x), for any N and m. */
  public BigInteger encrypt(BigInteger x, BigInteger m) {
    return iterate(false, x, m);
  }

  /** P^-1(y). */
  public long decrypt(long y) {
    return decrypt(y, 1);
  }

  /** P^-m(y). */
  public long decrypt(long y, long m) {
    return iterate(true, y, m);
  }

  /** P^-1 of each value. */
  public long[] decrypt(long[] y) {
    return decrypt(y, 1);
  }

  /** P^-m of each value. */
  public long[] decrypt(long[] y, long m) {
    return iterate(true, y, m);
  }

  /** P^-1(y), for any N. */
  public BigInteger decrypt(BigInteger y) {
    return decrypt(y, BigInteger.ONE);
  }

  /** P^-m(y), for any N and m. */
  public BigInteger decrypt(BigInteger y, BigInteger m) {
    return iterate(true, y, m);
  }

  @Override
  public void close() {
    handle.close();
  }

  @Override
  public String toString() {
    return "Key[n=" + size + "]";
  }

  private long iterate(boolean decrypt, long value, long m) {
    requireLongs();
    long key = handle.acquire();
    try {
      return Native.keyLong(key, decrypt, value, m);
    } finally {
      handle.release();
    }
  }

  private long[] iterate(boolean decrypt, long[] values, long m) {
    requireLongs();
    long[] results = new long[values.length];
    long key = handle.acquire();
    try {
      Native.keyLongs(key, decrypt, values, m, results);
      return results;
    } finally {
      handle.release();
    }
  }

  private BigInteger iterate(boolean decrypt, BigInteger value, BigInteger m) {
    if (value.signum() < 0 || value.compareTo(size) >= 0) {
      throw new FfpermException("a value is negative, or not below N");
    }
    byte[] padded = padded(value, valueBits / 8 + 1);
    long key = handle.acquire();
    try {
      byte[] steps = m.abs().toByteArray();
      return new BigInteger(1, Native.keyWide(key, decrypt, padded, steps, m.signum() < 0));
    } finally {
      handle.release();
    }
  }

  /** With N up to 2^63, no result is negative, and the library refuses a negative value. */
  private void requireLongs() {
    if (valueBits >= Long.SIZE) {
      throw new FfpermException("N is above 2^63, so a result may not fit a long: use BigInteger");
    }
  }

  /** Big-endian. Requires a number that is not negative, and that fits with its sign bit. */
  private static byte[] padded(BigInteger number, int width) {
    byte[] bytes = number.toByteArray();
    return ByteBuffer.allocate(width).position(width - bytes.length).put(bytes).array();
  }

  /** The options of a key. */
  public static final class Builder {
    private final Secret secret;
    private final BigInteger size;
    private byte[] tweak;
    private int shape;
    private Map<BigInteger, BigInteger> runs = Map.of();
    private boolean precompute;

    private Builder(Secret secret, BigInteger size) {
      if (size.signum() <= 0) {
        throw new FfpermException("N must be at least 1");
      }
      this.secret = Objects.requireNonNull(secret, "secret");
      this.size = size;
    }

    /** Each tweak gives an unrelated permutation. A text counts as its UTF-8. */
    public Builder tweak(String tweak) {
      return tweak(Utf8.encode(tweak));
    }

    /** Each tweak gives an unrelated permutation. */
    public Builder tweak(byte[] tweak) {
      this.tweak = tweak.clone();
      return this;
    }

    /** The cycle structure, RANDOM by default. */
    public Builder shape(Shape shape) {
      this.shape = shape.ordinal();
      runs = Map.of();
      return this;
    }

    /** The number of cycles of each length. Together they must have exactly N points. */
    public Builder shape(Map<BigInteger, BigInteger> countsByLength) {
      shape = SHAPE_RUNS;
      runs = Map.copyOf(countsByLength);
      return this;
    }

    /**
     * Builds tables of 8 bytes a value, for N below 10^6. The mapping is the same and far faster,
     * but a process that shares the CPU's cache can observe the look-ups.
     */
    public Builder precompute(boolean precompute) {
      this.precompute = precompute;
      return this;
    }

    /** Makes the key, which has its own copy of the secret. */
    public Key build() {
      byte[] n = size.toByteArray();
      ByteBuffer packed = ByteBuffer.allocate(2 * n.length * runs.size());
      runs.forEach((length, count) -> packed.put(runField(length)).put(runField(count)));
      long address = secret.handle.acquire();
      try {
        return new Key(
            Native.keyNew(address, n, tweak, shape, packed.array(), runs.size(), precompute), size);
      } finally {
        secret.handle.release();
      }
    }

    private byte[] runField(BigInteger number) {
      if (number.signum() < 0 || number.compareTo(size) > 0) {
        throw new FfpermException("a length or count of cycles is negative, or above N");
      }
      return padded(number, size.bitLength() / 8 + 1);
    }
  }
}
