package org.ffperm.connect;

import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.components.Versioned;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.header.ConnectHeaders;
import org.apache.kafka.connect.header.Header;
import org.apache.kafka.connect.header.Headers;
import org.apache.kafka.connect.transforms.Transformation;
import org.ffperm.internal.Version;

/** Applies the rules to one part of each record. */
abstract class RecordTransform<R extends ConnectRecord<R>> implements Transformation<R>, Versioned {
  enum Part {
    KEY,
    VALUE
  }

  /** When a primary key changes, Debezium puts the other key in one of these headers. */
  private static final Set<String> KEY_HEADERS = Set.of("__debezium.oldkey", "__debezium.newkey");

  private final Part part;
  private final boolean decrypt;
  private Rules rules;
  private Rewriter rewriter;

  RecordTransform(Part part, boolean decrypt) {
    this.part = part;
    this.decrypt = decrypt;
  }

  @Override
  public ConfigDef config() {
    return Rules.definition();
  }

  @Override
  public String version() {
    return Version.OF_JAR;
  }

  @Override
  public void configure(Map<String, ?> settings) {
    close();
    rules = new Rules(settings);
    rewriter = new Rewriter(rules, decrypt);
  }

  @Override
  public R apply(R record) {
    SchemaAndValue key = new SchemaAndValue(record.keySchema(), record.key());
    SchemaAndValue value = new SchemaAndValue(record.valueSchema(), record.value());
    Headers headers = record.headers();
    if (part == Part.KEY) {
      key = rewriter.rewrite(key);
      headers = withKeysRewritten(headers);
    } else {
      value = rewriter.rewrite(value);
    }
    return record.newRecord(
        record.topic(),
        record.kafkaPartition(),
        key.schema(),
        key.value(),
        value.schema(),
        value.value(),
        record.timestamp(),
        headers);
  }

  @Override
  public void close() {
    if (rules != null) {
      rules.close();
    }
  }

  /** Drops a key header that is not a Struct, since it cannot be converted without its schema. */
  private Headers withKeysRewritten(Headers headers) {
    Headers result = new ConnectHeaders();
    for (Header header : headers) {
      if (!KEY_HEADERS.contains(header.key())) {
        result.add(header);
      } else if (header.value() instanceof Struct) {
        result.add(
            header.key(), rewriter.rewrite(new SchemaAndValue(header.schema(), header.value())));
      }
    }
    return result;
  }
}
