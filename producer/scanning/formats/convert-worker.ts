import { codeOf, Failure, isSystemError, messageOf } from '../../../core/failure.js';
import { shortened } from '../../../core/wording.js';
import { type ConversionOrder, type ConversionReply, damaged } from './conversion.js';

async function convert(order: ConversionOrder): Promise<ConversionReply> {
  const { tablesOf } = await (order.format === 'parquet' ? import('./parquet.js') : import('./workbook.js'));
  try {
    return { tables: await tablesOf(order) };
  } catch (error) {
    const message = messageOf(error);
    if (isSystemError(error))
      return { systemError: { code: codeOf(error), message, path: (error as NodeJS.ErrnoException).path } };
    return {
      refusal: error instanceof Failure ? message : damaged(order.format, shortened(message.split('\n')[0], 120)),
    };
  }
}

const reply = await convert(JSON.parse(process.argv[2]));
process.send?.(reply, () => process.exit());
