import js from '@eslint/js';
import prettier from 'eslint-config-prettier';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default typescript.config(
  { ignores: ['dist', 'release', 'coverage'] },
  js.configs.recommended,
  typescript.configs.strict,
  vue.configs['flat/recommended'],
  prettier,
  {
    rules: {
      // `a && b()` and `x = (f(), y)` are how grammar rules and short callbacks are written here.
      '@typescript-eslint/no-unused-expressions': ['error', { allowShortCircuit: true }],
      eqeqeq: 'error',
      'vue/no-v-html': 'error',
      'vue/multi-word-component-names': ['error', { ignores: ['App'] }],
      'vue/require-default-prop': 'off',
    },
  },
  { files: ['**/*.vue'], languageOptions: { parserOptions: { parser: typescript.parser }, globals: globals.browser } },
  { files: ['**/*.{mjs,cjs}'], languageOptions: { globals: globals.node } },
  // These hand functions to the page.
  { files: ['scripts/screenshots.mjs', 'test/bench/window.mjs'], languageOptions: { globals: globals.browser } },
);
