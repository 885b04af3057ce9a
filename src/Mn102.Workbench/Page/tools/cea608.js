// What the byte pairs of line 21 mean, by CEA-608. The first byte of a pair is its low one.

/** Two null bytes with their parity bits. */
export const idlePair = 0x8080;

/** By their second byte, from 0x20 on. */
// prettier-ignore
const commands = [
    'RCL', 'BS', 'AOF', 'AON', 'DER', 'RU2', 'RU3', 'RU4', 'FON', 'RDC', 'TR', 'RTD', 'EDM', 'CR', 'ENM', 'EOC',
];

/** @param {number} byte */
export function hasOddParity(byte) {
    const ones = byte.toString(2).replaceAll('0', '').length;
    return ones % 2 === 1;
}

/**
 * The pair's letters, or a short name for its kind.
 * @param {number} pair
 */
export function meaningOf(pair) {
    if (!hasOddParity(pair & 0xff) || !hasOddParity(pair >> 8)) return 'parity';
    const first = pair & 0x7f;
    const second = (pair >> 8) & 0x7f;
    if (first === 0 && second === 0) return 'idle';
    if (first === 0 || first >= 0x20) {
        const printable = [first, second].filter(code => code >= 0x20);
        return String.fromCharCode(...printable).replaceAll(' ', '␣');
    }

    if (first < 0x10) return 'XDS';
    if (second >= 0x40) return 'PAC';

    // The mask leaves out bit 3, which only chooses the channel.
    const group = first & 7;
    if (group === 4 || group === 5) return commands[second - 0x20] ?? '?';
    if (group === 7 && second < 0x24) return 'tab';
    const isSpecialCharacter = group === 2 || group === 3 || (group === 1 && second >= 0x30);
    return isSpecialCharacter ? 'sign' : 'style';
}
