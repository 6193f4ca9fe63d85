package org.ffperm.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toList;

import java.math.BigInteger;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import org.ffperm.FfpermException;

/** An ff_cipher on typed values, under the public Cipher, Spark's functions and the transforms. */
public final class NativeCipher implements AutoCloseable {
  private final Handle handle;
  private final boolean normalizes;

  /** The ff_cipher_options, plus normalizeToNfc. */
  public static final class Options {
    public byte[] tweak;
    public long minDomain;
    public List<String> missing = List.of();
    public boolean tables = true;

    /** Whether space around a value stays and an empty value passes, as in plans. */
    public boolean cells;

    /** Whether decomposed text gets the token of its NFC form, as in files and in SQL. */
    public boolean normalizeToNfc;
  }

  /** Makes the cipher, which has its own copy of the secret. */
  public NativeCipher(Handle secret, String spec, Options options) {
    Rows missing =
        new Rows(Type.UTF8, options.missing.stream().map(Utf8::encode).collect(toList()));
    long address = secret.acquire();
    try {
      long cipher =
          Native.cipherNew(
              address,
              Utf8.encode(spec),
              options.tweak,
              options.minDomain,
              missing.data,
              options.missing.isEmpty() ? null : missing.offsets,
              options.tables,
              options.cells);
      normalizes = options.normalizeToNfc && Native.cipherWantsNfc(cipher);
      handle = new Handle("cipher", cipher, Native::cipherFree);
    } finally {
      secret.release();
    }
  }

  /** The type of a row's tweak that comes with no schema. */
  public static Type typeOfTweak(Object tweak) {
    if (tweak == null) {
      throw new FfpermException("the tweak is null");
    }
    return Type.of(tweak);
  }

  /** Throws unless the format takes this type, and the result's type can hold all that it gives. */
  public void checkTypes(boolean decrypt, Type type, Type resultType) {
    convertRows(decrypt, new Rows(type, List.of()), BigInteger.ONE, null, resultType);
  }

  /** P^m or P^-m of one value. Both the tweak and its type may be null, for none. */
  public Object convert(
      boolean decrypt,
      Type type,
      Object value,
      long m,
      Type tweakType,
      Object tweak,
      Type resultType) {
    byte[] input = type.encode(value);
    byte[] tweakBytes = tweakType == null ? null : tweakType.encode(tweak);
    long packedTweakType = tweakType == null ? 0 : tweakType.packed;
    long cipher = handle.acquire();
    try {
      // Few results are much longer than their values, and those take another try.
      for (int capacity = input.length + 16; ; capacity = Math.multiplyExact(capacity, 4)) {
        try {
          byte[] result = new byte[capacity];
          int size =
              Native.cipherValue(
                  cipher,
                  decrypt,
                  type.packed,
                  input,
                  m,
                  packedTweakType,
                  tweakBytes,
                  resultType.packed,
                  result,
                  capacity);
          if (size >= 0) {
            return resultType.decode(result, 0, size);
          }
        } catch (FfpermException e) {
          input = normalizes && type.isText() ? normalized(input) : null;
          if (input == null) {
            throw e;
          }
        }
      }
    } finally {
      handle.release();
    }
  }

  /** P^m or P^-m of each value, in its own type. The list of tweaks may be null, for none. */
  public <T> List<T> convert(boolean decrypt, List<T> values, BigInteger m, List<?> tweaks) {
    handle.acquire(); // so that a closed cipher refuses an empty list too
    handle.release();
    return Rows.map(
        values, tweaks, (rows, tweakRows) -> convertRows(decrypt, rows, m, tweakRows, rows.type));
  }

  @Override
  public void close() {
    handle.close();
  }

  private byte[] convertRows(
      boolean decrypt, Rows rows, BigInteger m, Rows tweaks, Type resultType) {
    long cipher = handle.acquire();
    try {
      return Native.cipherColumn(
          cipher,
          decrypt,
          rows.type.packed,
          rows.data,
          rows.offsets,
          m.abs().toByteArray(),
          m.signum() < 0,
          tweaks == null ? 0 : tweaks.type.packed,
          tweaks == null ? null : tweaks.data,
          tweaks == null ? null : tweaks.offsets,
          resultType.packed);
    } finally {
      handle.release();
    }
  }

  /** The NFC form of a text, or null if it is in NFC already or is not UTF-8. */
  private static byte[] normalized(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    if (Normalizer.isNormalized(text, Normalizer.Form.NFC)
        || !Arrays.equals(text.getBytes(UTF_8), bytes)) {
      return null;
    }
    return Normalizer.normalize(text, Normalizer.Form.NFC).getBytes(UTF_8);
  }
}
