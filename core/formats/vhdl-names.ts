/** The reserved words of VHDL-93 and -2008, and the names that the written text itself relies on. */
const RESERVED = new Set(
  `abs access after alias all and architecture array assert assume assume_guarantee attribute begin block body buffer bus
  case component configuration constant context cover default disconnect downto else elsif end entity exit fairness file
  for force function generate generic group guarded if impure in inertial inherit inout is label library linkage literal
  loop map mod nand new next nor not null of on open or others out package parameter port postponed procedure process
  property protected pure range record register reject release rem report restrict restrict_guarantee return rol ror
  select sequence severity shared signal sla sll sra srl strong subtype then to transport type unaffected units until
  use variable vmode vprop vunit wait when while with xnor xor ieee std work std_logic std_logic_1164 rising_edge falling_edge rtl`.split(
    /\s+/,
  ),
);

export function legaliseVhdl(name: string): string {
  const plain = name.replace(/[^A-Za-z0-9]+/g, '_').replace(/^_|_$/g, '');
  if (!/^[A-Za-z]/.test(plain)) return plain ? `n_${plain}` : 'n';
  return RESERVED.has(plain.toLowerCase()) ? `${plain}_s` : plain;
}
