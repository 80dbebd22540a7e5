package org.labelrank.journal;

/**
 * The last change that a journal no longer lists.
 *
 * @param number it is 0 while none has been dropped
 * @param version all changes of later versions are kept
 * @param position no change that is kept lies before this position
 */
public record Floor(long number, long version, long position) {
  public static final Floor NONE = new Floor(0, 0, 0);

  ByteWriter write(ByteWriter out) {
    return out.number(number).number(version).number(position);
  }

  static Floor read(ByteReader in) {
    return new Floor(in.number(), in.number(), in.number());
  }
}
