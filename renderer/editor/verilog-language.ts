import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { verilog } from '@codemirror/legacy-modes/mode/verilog';
import { tags } from '@lezer/highlight';

export const tokenColours = HighlightStyle.define([
  { tag: tags.definitionKeyword, class: 'token-declaration' },
  { tag: tags.keyword, class: 'token-keyword' },
  { tag: [tags.number, tags.string], class: 'token-literal' },
  { tag: tags.comment, class: 'token-comment' },
]);

export const verilogColours = [StreamLanguage.define(verilog), syntaxHighlighting(tokenColours)];
