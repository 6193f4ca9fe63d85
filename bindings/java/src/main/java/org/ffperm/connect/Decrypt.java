package org.ffperm.connect;

import org.apache.kafka.connect.connector.ConnectRecord;

/** The transforms that decrypt the fields of records. docs/java.md has their settings. */
public final class Decrypt {
  private Decrypt() {}

  /** Decrypts the record's key. */
  public static final class Key<R extends ConnectRecord<R>> extends RecordTransform<R> {
    /** Called by Connect. */
    public Key() {
      super(Part.KEY, /* decrypt= */ true);
    }
  }

  /** Decrypts the record's value. */
  public static final class Value<R extends ConnectRecord<R>> extends RecordTransform<R> {
    /** Called by Connect. */
    public Value() {
      super(Part.VALUE, /* decrypt= */ true);
    }
  }
}
