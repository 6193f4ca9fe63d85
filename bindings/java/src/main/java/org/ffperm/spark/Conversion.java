package org.ffperm.spark;

import java.util.Arrays;
import java.util.TreeMap;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.catalog.functions.ScalarFunction;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.util.TaskCompletionListener;

/** A function that is bound to its arguments' types. Spark sends a copy to each task. */
final class Conversion implements ScalarFunction<Object> {
  private static final long serialVersionUID = 1;

  private final Signature signature;
  private final DataType[] types;
  private final TreeMap<String, SecretFile> secrets;
  private transient RowConverter converter;

  Conversion(Signature signature, DataType[] types, TreeMap<String, SecretFile> secrets) {
    this.signature = signature;
    this.types = types;
    this.secrets = secrets;
  }

  @Override
  public String name() {
    return signature.sqlName();
  }

  @Override
  public String canonicalName() {
    return "org.ffperm." + name();
  }

  @Override
  public DataType[] inputTypes() {
    return types.clone();
  }

  @Override
  public DataType resultType() {
    if (signature == Signature.TO_CODE) {
      return DataTypes.StringType;
    }
    return signature == Signature.FROM_CODE ? DataTypes.LongType : types[0];
  }

  /** A task has one thread, but the driver may fold the constants of a plan in several. */
  @Override
  public synchronized Object produceResult(InternalRow arguments) {
    RowConverter current = converter; // a task that has ended runs a new listener at once
    if (current == null) {
      current = new RowConverter(signature, types, resultType(), secrets);
      converter = current;
      TaskContext task = TaskContext.get();
      if (task != null) { // on the driver, the garbage collector closes the ciphers
        task.addTaskCompletionListener((TaskCompletionListener) finished -> close());
      }
    }
    return current.convert(arguments);
  }

  /** Spark compares functions to match an expression of SELECT with that of GROUP BY. */
  @Override
  public boolean equals(Object other) {
    if (!(other instanceof Conversion)) {
      return false;
    }
    Conversion that = (Conversion) other;
    return signature == that.signature
        && Arrays.equals(types, that.types)
        && secrets.equals(that.secrets);
  }

  @Override
  public int hashCode() {
    return name().hashCode();
  }

  @Override
  public String toString() {
    return canonicalName();
  }

  private synchronized void close() {
    converter.close();
    converter = null;
  }
}
