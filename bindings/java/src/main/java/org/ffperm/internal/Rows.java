package org.ffperm.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.ffperm.FfpermException;

/** Values of one type, end to end: row i is the data from offsets[i] up to offsets[i + 1]. */
public final class Rows {
  // A list is converted in slices, so that the copies stay small whatever its size.
  private static final int SLICE_ROWS = 1 << 16;
  private static final int SLICE_BYTES = 1 << 24;

  public final Type type;
  public final byte[] data;
  public final long[] offsets;

  Rows(Type type, List<byte[]> rows) {
    this.type = type;
    offsets = new long[rows.size() + 1];
    for (int i = 0; i < rows.size(); i++) {
      offsets[i + 1] = offsets[i] + rows.get(i).length;
    }
    data = new byte[Math.toIntExact(offsets[rows.size()])];
    for (int i = 0; i < rows.size(); i++) {
      System.arraycopy(rows.get(i), 0, data, (int) offsets[i], rows.get(i).length);
    }
  }

  /**
   * Converts the values that are not null. The call gets a slice of them and its tweaks, which are
   * null if {@code tweaks} is. It returns the results' data, and overwrites the slice's offsets.
   */
  @SuppressWarnings("unchecked") // each result has the class of its value
  public static <T> List<T> map(
      List<T> values, List<?> tweaks, BiFunction<Rows, Rows, byte[]> call) {
    Object[] items = values.toArray();
    Object[] tweakItems = tweaks == null ? null : tweaks.toArray();
    if (tweakItems != null && tweakItems.length != items.length) {
      throw new FfpermException("there must be as many tweaks as values");
    }
    Object[] results = new Object[items.length];
    for (int next = 0; next < items.length; ) {
      Slice slice = new Slice();
      next = slice.fill(items, tweakItems, next);
      slice.convert(call, results);
    }
    return (List<T>) Arrays.asList(results);
  }

  /** Neighbouring rows whose values have one type, and whose tweaks have one too. */
  private static final class Slice {
    private final List<byte[]> values = new ArrayList<>();
    private final List<byte[]> tweaks = new ArrayList<>();
    private int[] indexes = new int[16]; // of each row in the whole list
    private Type type;
    private Type tweakType;
    private long bytes;

    /** Takes rows from the start on, and returns the index of the first that it left. */
    int fill(Object[] items, Object[] tweakItems, int start) {
      int i = start;
      for (; i < items.length && values.size() < SLICE_ROWS && bytes < SLICE_BYTES; i++) {
        try {
          if (items[i] != null && !add(i, items[i], tweakItems)) {
            break;
          }
        } catch (FfpermException e) {
          if (values.isEmpty()) {
            throw new FfpermException(e.reason(), i, e.position());
          }
          break; // an earlier row may be bad too, and the first is the one to name
        }
      }
      return i;
    }

    private boolean add(int index, Object value, Object[] tweakItems) {
      Type itsType = Type.of(value);
      Type itsTweakType = tweakItems == null ? null : NativeCipher.typeOfTweak(tweakItems[index]);
      if (!values.isEmpty() && (itsType != type || itsTweakType != tweakType)) {
        return false;
      }
      type = itsType;
      tweakType = itsTweakType;
      byte[] encoded = type.encode(value);
      bytes += encoded.length;
      if (tweakType != null) {
        byte[] tweak = tweakType.encode(tweakItems[index]);
        tweaks.add(tweak);
        bytes += tweak.length;
      }
      if (values.size() == indexes.length) {
        indexes = Arrays.copyOf(indexes, 2 * indexes.length);
      }
      indexes[values.size()] = index;
      values.add(encoded);
      return true;
    }

    void convert(BiFunction<Rows, Rows, byte[]> call, Object[] results) {
      if (values.isEmpty()) {
        return;
      }
      Rows rows = new Rows(type, values);
      byte[] data;
      try {
        data = call.apply(rows, tweakType == null ? null : new Rows(tweakType, tweaks));
      } catch (FfpermException e) {
        throw new FfpermException(e.reason(), indexes[Math.max(e.index(), 0)], e.position());
      }
      for (int i = 0; i < values.size(); i++) {
        results[indexes[i]] = type.decode(data, (int) rows.offsets[i], (int) rows.offsets[i + 1]);
      }
    }
  }
}
