import js from '@eslint/js';
import globals from 'globals';

const page = 'src/Mn102.Workbench/Page';

/** The page's folders from the bottom up. Its root is below them all. */
const pageFolders = ['ui', 'tv', 'tools', 'app'];

/** Symbols, source and serial output come from the user's files, and must stay text. */
const markupProperties = ['innerHTML', 'outerHTML', 'insertAdjacentHTML'];

/** Where an assignment or an increment is not part of a larger expression. */
const standsAlone = 'ExpressionStatement > *, ForStatement > .update, ArrowFunctionExpression > .body';

const oneEffectALine = {
    'max-statements-per-line': 'error',
    'no-multi-assign': 'error',
    'no-nested-ternary': 'error',
    'no-sequences': ['error', { allowInParentheses: false }],
    'no-unused-expressions': 'error',
    'one-var': ['error', 'never'],
    'no-restricted-syntax': [
        'error',
        {
            selector: `:matches(AssignmentExpression, UpdateExpression):not(${standsAlone})`,
            message: 'Give the assignment a line of its own.',
        },
        {
            selector: 'AssignmentExpression[left.type="ArrayPattern"][right.type="ArrayExpression"]',
            message: 'Assign one thing a line.',
        },
        {
            selector: 'VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]',
            message: 'Declare one thing a line.',
        },
    ],
};

/**
 * @param {string} files
 * @param {string[]} folders Those that the files must not import from.
 */
function forbidImports(files, folders) {
    const patterns = folders.map(folder => ({ regex: `/${folder}/`, message: 'Import only from folders below.' }));
    return { files: [`${page}/${files}`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default [
    { ignores: ['**/bin/', '**/obj/'] },
    js.configs.recommended,
    {
        rules: {
            ...oneEffectALine,
            curly: ['error', 'multi-line', 'consistent'],
            eqeqeq: 'error',
            'max-len': ['error', 120],
            'no-var': 'error',
            'prefer-const': 'error',
        },
    },
    {
        files: [`${page}/**`],
        languageOptions: { globals: globals.browser },
        rules: { 'no-restricted-properties': ['error', ...markupProperties.map(property => ({ property }))] },
    },
    forbidImports('*.js', pageFolders),
    ...pageFolders.map((folder, index) => forbidImports(`${folder}/**`, pageFolders.slice(index + 1))),
    { files: ['editors/**'], languageOptions: { sourceType: 'commonjs', globals: globals.node } },
    { files: ['tests/**'], languageOptions: { globals: globals.node } },
    { files: ['tests/clients/cut-off.js'], languageOptions: { globals: globals.browser } },
];
