package org.labelrank.journal;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.zip.CRC32;
import org.labelrank.config.OwnNames;
import org.neo4j.graphdb.Node;

/**
 * What one of a model's nodes holds: a short front, and a body of any length. A long body stands in
 * properties of its own, so that the front is cheap to read. Unsound data throws an unchecked
 * exception.
 *
 * @param stamp the text that holds the front, which differs whenever the body does
 * @param length that of the body
 * @param front it ends with a short body, or with a long one's checksum
 */
public record NodeData(String stamp, int length, ByteReader front) {
  private static final int SHORT_BODY = 1024;

  /** As text, so many bytes stay under 256 KB. */
  private static final int PIECE = 180_000;

  /** Returns the stamp. */
  static String write(Node node, ByteWriter front, byte[] body) {
    boolean apart = body.length > SHORT_BODY;
    for (int from = 0; apart && from < body.length; from += PIECE)
      node.setProperty(
          OwnNames.BODY + from / PIECE,
          seal(Arrays.copyOfRange(body, from, Math.min(body.length, from + PIECE))));
    ByteWriter out = new ByteWriter().number(body.length).raw(front.bytes());
    String stamp = seal((apart ? out.number(checksum(body)) : out.raw(body)).bytes());
    node.setProperty(OwnNames.DATA, stamp);
    return stamp;
  }

  static NodeData read(Node node) {
    String stamp = text(node, OwnNames.DATA);
    ByteReader in = new ByteReader(unseal(stamp));
    return new NodeData(stamp, in.integer(), in);
  }

  /** The front must have been read to its end. */
  byte[] body(Node node) {
    if (length <= SHORT_BODY) return front.rest();
    ByteWriter pieces = new ByteWriter();
    for (int piece = 0; pieces.size() < length; piece++)
      pieces.raw(unseal(text(node, OwnNames.BODY + piece)));
    byte[] body = pieces.bytes();
    if (checksum(body) != front.integer()) throw new IllegalArgumentException("wrong checksum");
    return body;
  }

  public static String text(Node node, String key) {
    return node.getProperty(key, null) instanceof String text ? text : "";
  }

  /** Base64 of the bytes and their CRC-32: text survives every kind of export. */
  static String seal(byte[] bytes) {
    return Base64.getEncoder()
        .encodeToString(
            ByteBuffer.allocate(bytes.length + 4).put(bytes).putInt(checksum(bytes)).array());
  }

  public static byte[] unseal(String text) {
    byte[] sealed = Base64.getDecoder().decode(text);
    byte[] bytes = Arrays.copyOf(sealed, Math.max(0, sealed.length - 4));
    if (sealed.length < 4 || ByteBuffer.wrap(sealed).getInt(bytes.length) != checksum(bytes))
      throw new IllegalArgumentException("wrong checksum");
    return bytes;
  }

  public static int checksum(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return (int) crc.getValue();
  }
}
