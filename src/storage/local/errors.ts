import { FlintheadError } from '../../types/errors.js';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would pass the largest size allowed',
};

/** Words the system's failure to read or write a path. */
export function failingTo(verb: 'read' | 'write', path: string): (error: unknown) => never {
  return (error) => {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const kind = code === 'ENOENT' ? 'PATH_NOT_FOUND' : verb === 'read' ? 'FAILED_READ_FILE' : 'FAILED_WRITE_FILE';
    throw new FlintheadError(kind, `Cannot ${verb} it: ${CAUSES[code] ?? message}.`, { place: path, cause: error });
  };
}

export function changed(path: string): FlintheadError {
  return new FlintheadError('FAILED_READ_FILE', 'The file changed while it was being read.', { place: path });
}

export const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';
