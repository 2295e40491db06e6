import { parquetHeader } from 'hyparquet/src/column.js';
import type { AsyncBuffer, FileMetaData } from 'hyparquet/src/index.js';
import { crc32 } from './crc32.js';

/** Some writers, such as Spark, give each page a checksum. hyparquet reads past it. */
export async function verifyChecksums(file: AsyncBuffer, { row_groups }: FileMetaData): Promise<void> {
  for (const chunk of row_groups.flatMap(({ columns }) => columns.flatMap(({ meta_data }) => meta_data ?? []))) {
    if (!chunk.num_values) continue;
    const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    const bytes = await file.slice(start, start + Number(chunk.total_compressed_size));
    const reader = { view: new DataView(bytes), offset: 0 };
    while (reader.offset < bytes.byteLength) {
      const { crc, compressed_page_size: size } = parquetHeader(reader);
      if (crc === undefined) break;
      if (crc32(new Uint8Array(bytes, reader.offset, size)) !== crc >>> 0)
        throw new Error(`the column ${chunk.path_in_schema.join('.')} fails its checksum`);
      reader.offset += size;
    }
  }
}
