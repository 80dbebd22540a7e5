package org.labelrank.journal;

import org.labelrank.values.Moment;

/**
 * The last change that a journal no longer lists.
 *
 * @param number it is 0 while none has been dropped
 * @param moment all changes of later versions are kept
 * @param position no change that is kept lies before this position
 */
public record Floor(long number, Moment moment, long position) {
  public static final Floor NONE = new Floor(0, Moment.START, 0);

  public long version() {
    return moment.version();
  }

  ByteWriter write(ByteWriter out) {
    return out.number(number).number(moment.version()).number(moment.time()).number(position);
  }

  static Floor read(ByteReader in) {
    return new Floor(in.number(), new Moment(in.number(), in.number()), in.number());
  }
}
