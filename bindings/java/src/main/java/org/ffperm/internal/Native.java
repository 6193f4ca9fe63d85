package org.ffperm.internal;

import org.ffperm.FfpermException;

/**
 * The entry points in bindings/java/native, each a thin layer over ffperm.h. An address must come
 * from {@link Handle#acquire}. Text is UTF-8, wide numbers are big-endian, and a type is {@link
 * Type#packed}. A call on {@link Rows} returns the results' data, and overwrites the offsets.
 */
@SuppressWarnings("checkstyle:MissingJavadocMethod")
public final class Native {
  static {
    NativeLibrary.load();
  }

  private Native() {}

  /** Called by the native library, which throws the result. */
  private static Throwable failure(boolean outOfMemory, String reason, int index, int position) {
    return outOfMemory
        ? new OutOfMemoryError("ffperm: " + reason)
        : new FfpermException(reason, index, position);
  }

  public static native String version();

  public static native long secretOf(byte[] bytes);

  public static native long secretGenerate();

  static native long secretParse(byte[] text, byte[] passphrase);

  static native byte[] secretFingerprint(long secret);

  static native void secretFree(long secret);

  public static native long keyNew(
      long secret, byte[] n, byte[] tweak, int shape, byte[] runs, int runCount, boolean tables);

  public static native void keyFree(long key);

  public static native long keyLong(long key, boolean decrypt, long value, long m);

  public static native void keyLongs(long key, boolean decrypt, long[] values, long m, long[] out);

  public static native byte[] keyWide(
      long key, boolean decrypt, byte[] value, byte[] m, boolean negative);

  public static native long ff1New(byte[] key, byte[] alphabet, boolean allowSmallDomain);

  public static native void ff1Free(long ff1);

  public static native byte[] ff1Text(long ff1, boolean decrypt, byte[] text, byte[] tweak);

  public static native byte[] ff1Texts(
      long ff1, boolean decrypt, byte[] data, long[] offsets, byte[] tweak);

  static native long cipherNew(
      long secret,
      byte[] spec,
      byte[] tweak,
      long minDomain,
      byte[] missingData,
      long[] missingOffsets,
      boolean tables,
      boolean cells);

  static native void cipherFree(long cipher);

  static native boolean cipherWantsNfc(long cipher);

  /** The size of the result, or -1 if that is above the capacity of {@code out}. */
  static native int cipherValue(
      long cipher,
      boolean decrypt,
      long type,
      byte[] value,
      long m,
      long tweakType,
      byte[] tweak,
      long resultType,
      byte[] out,
      int capacity);

  static native byte[] cipherColumn(
      long cipher,
      boolean decrypt,
      long type,
      byte[] data,
      long[] offsets,
      byte[] m,
      boolean negative,
      long tweakType,
      byte[] tweakData,
      long[] tweakOffsets,
      long resultType);
}
