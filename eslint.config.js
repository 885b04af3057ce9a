import js from '@eslint/js';
import globals from 'globals';

export default [
    { ignores: ['**/bin/', '**/obj/'] },
    js.configs.recommended,
    { rules: { eqeqeq: 'error', 'no-var': 'error', 'prefer-const': 'error' } },
    { files: ['tests/**'], languageOptions: { globals: globals.node } },
];
