import js from '@eslint/js';
import globals from 'globals';

export default [
    { ignores: ['**/bin/', '**/obj/'] },
    js.configs.recommended,
    { rules: { eqeqeq: 'error', 'no-var': 'error', 'prefer-const': 'error' } },
    {
        files: ['src/Mn102.Workbench/Page/**'],
        languageOptions: { globals: globals.browser },
        rules: {
            'max-len': ['error', 140],

            // Symbols, source and serial output come from the user's files, and must stay text.
            'no-restricted-properties': ['error', ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map(property => ({ property }))],
        },
    },
    {
        files: ['editors/**'],
        languageOptions: { sourceType: 'commonjs', globals: globals.node },
        rules: { 'max-len': ['error', 120] },
    },
    { files: ['tests/**'], languageOptions: { globals: globals.node } },
    { files: ['tests/clients/cut-off.js'], languageOptions: { globals: globals.browser } },
];
