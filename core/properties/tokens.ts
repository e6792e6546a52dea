/** The words of a `.props` file, for the parser and the editor. */

export const STATEMENTS = 'assert assume cover define diagram observer output parameter program register signal'.split(
  ' ',
);
export const KEYWORDS = [
  ...STATEMENTS,
  ...'always and do else end eventually exit false from if implies in initially interval invariant let mod must never next not or then true unless until wave when while xor'.split(
    ' ',
  ),
];
/** These mean something only in their place, and are names elsewhere. */
export const SOFT_KEYWORDS = 'conflicts empty leadsto more precedes skip start weak'.split(' ');

export const NAME = /\??[A-Za-z_][\w$.]*(?:\[-?\d+\][\w$.]*)*/;
export const TOKEN = new RegExp(
  String.raw`(?:next|always|eventually|until)(?=\[)|${NAME.source}|"[^"\n]*"|\d\w*|<->|->|<-|<=|>=|<>|:=|\.\.|\S`,
  'y',
);
