import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.json.JsonConverter;
import org.apache.kafka.connect.sink.SinkConnector;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTask;

/** A connector that appends each record to the setting "file": its key, value and headers. */
public final class JsonFileSink extends SinkConnector {
  private Map<String, String> settings;

  @Override
  public String version() {
    return "1";
  }

  @Override
  public void start(Map<String, String> settings) {
    this.settings = settings;
  }

  @Override
  public Class<? extends Task> taskClass() {
    return Writer.class;
  }

  @Override
  public List<Map<String, String>> taskConfigs(int maxTasks) {
    return List.of(settings);
  }

  @Override
  public void stop() {}

  @Override
  public ConfigDef config() {
    return new ConfigDef();
  }

  /** The connector's one task. */
  public static final class Writer extends SinkTask {
    private final JsonConverter converter = new JsonConverter();
    private Path file;

    @Override
    public String version() {
      return "1";
    }

    @Override
    public void start(Map<String, String> settings) {
      file = Path.of(settings.get("file"));
      converter.configure(Map.of("schemas.enable", "false", "decimal.format", "numeric"), false);
    }

    @Override
    public void put(Collection<SinkRecord> records) {
      for (SinkRecord record : records) {
        StringJoiner headers = new StringJoiner(",", "{", "}");
        record
            .headers()
            .forEach(h -> headers.add('"' + h.key() + "\":" + json(h.schema(), h.value())));
        String key = json(record.keySchema(), record.key());
        String value = json(record.valueSchema(), record.value());
        try {
          Files.writeString(file, List.of(key, value, headers) + "\n", CREATE, APPEND);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    }

    @Override
    public void stop() {}

    private String json(Schema schema, Object value) {
      return value == null
          ? "null"
          : new String(converter.fromConnectData("", schema, value), UTF_8);
    }
  }
}
