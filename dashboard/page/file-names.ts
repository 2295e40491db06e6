/** A file's name, without its folders. */
export function fileName(path: string): string {
  return path.replace(/^.*[/\\](?=.)/, '');
}

/** An edition's origin lists its files. */
export function fileNames(origin: string): string {
  return origin.split(', ').map(fileName).join(', ');
}
