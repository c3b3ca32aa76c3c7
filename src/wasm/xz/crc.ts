// CRC-32 and CRC-64, which differ only in their polynomial and their width.

const tables = changetype<StaticArray<u64>>(memory.data(2 * 8 * 256));

export function prepareTables(): void {
  for (let i = 0; i < 2 * 256; i++) {
    const polynomial = i < 256 ? u64(0xedb88320) : (u64(0xc96c5795) << 32) | 0xd7870f42;
    let entry = u64(i & 255);
    for (let k = 0; k < 8; k++) entry = (entry >> 1) ^ (entry & 1 ? polynomial : 0);
    tables[i] = entry;
  }
}

/** The checksum of a text that had this one, and then goes on with these bytes. That of no text is 0. */
export function extended(checksum: u64, isWide: bool, address: usize, length: i32): u64 {
  const ones = isWide ? u64.MAX_VALUE : u64(u32.MAX_VALUE);
  const table = isWide ? 256 : 0;
  let rest = checksum ^ ones;
  for (let i = 0; i < length; i++) rest = (rest >> 8) ^ tables[table + ((i32(rest) ^ load<u8>(address + i)) & 255)];
  return rest ^ ones;
}
