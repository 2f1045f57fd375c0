// Lists that only resemble something with a rule of its own, such as a wrapped name or a report.
// In the templates, `{a.txt}` stands for the MD5 of that file, whose content is its name.
import { reference } from '../support/reference.js';

const TEMPLATES = {
  'a packed copy before gz_md5': 'file,md5,archive,gz_md5\na.txt,{a.txt},a.txt.gz,{a.txt.gz}\n',
  'a packed copy in another folder':
    'file,md5,archive,size,zip_md5\na.txt,{a.txt},z/a.zip,9,{z/a.zip}\n',
  'a packed copy before both MD5s':
    'file,archive,md5,md5_compressed\na.txt,a.txt.gz,{a.txt},{a.txt.gz}\n',
  'a packed copy that is also encrypted':
    'file,md5,stored_as,encrypted_md5\na.vcf.gz,{a.vcf.gz},a.vcf.gz.pgp,{a.vcf.gz.pgp}\n',
  'the content of a packed file':
    'file,md5,extracted_file,md5_uncompressed\na.txt.gz,{a.txt.gz},a.txt,{a.txt}\n',
  'the content of a packed file, with another extension':
    'file,md5,extracted,unzipped_md5\na.zip,{a.zip},a.csv,{a.csv}\n',
  'the content of a packed file, which is a tar file':
    'file,md5,tar,md5_uncompressed\na.tgz,{a.tgz},a.tar,{a.tar}\n',
  'the content of a packed file, under the label of its format':
    'file,md5,csv,uncompressed_md5\na.zip,{a.zip},a.csv,{a.csv}\n',
  'expected_md5 for an output of a job that failed':
    'file,checksum,output,expected_md5,status\na.txt,{a.txt},b.out,{b.out},failed\n',
  'a bare expected beside an input_md5': `file,input_md5,expected\na.txt,{a.txt},${reference('other')}\n`,
  'the content of a packed file, after its type':
    'file,md5,content_type,extracted,md5_uncompressed\na.csv.gz,{a.csv.gz},text/csv,a.csv,{a.csv}\n',
  'the content of a packed file, under a longer label':
    'file,md5,zip_contents,md5_uncompressed\na.zip,{a.zip},a.csv,{a.csv}\n',
  'the content of a packed file, with a longer name':
    'file,md5,plaintext,md5_decrypted\na.enc,{a.enc},a.enc.dec,{a.enc.dec}\n',
  'a report with a word before expected_md5': `file,checksum,output,expected_md5\na.txt,${reference('other')},BAD,{a.txt}\n`,
  'the content of a packed file, in the row of a sample':
    'sample,file,md5,extracted,md5_uncompressed\na,a.zip,{a.zip},a.csv,{a.csv}\n',
  'a passed report with a user name':
    'file,checksum,expected_checksum,checked_by\na.txt,{a.txt},{a.txt},j.smith\n',
  'a passed report with no expected MD5': 'file,md5,expected_md5,output\na.txt,{a.txt},,OK\n',
  'expected_md5 for an output, beside a checksum':
    'file,checksum,output,expected_md5\na.txt,{a.txt},b.out,{b.out}\n',
  'expected_md5 for an output that comes first':
    'output,expected_md5,file,md5\nb.out,{b.out},a.txt,{a.txt}\n',
  'an unchecked expected_checksum before the checksum': `file,expected_checksum,checksum\na.txt,${reference('other')},{a.txt}\n`,
  'a bare expected beside a checksum': `file,checksum,expected\na.txt,{a.txt},${reference('other')}\n`,
  'an unchecked expected_etag': `file,md5,expected_etag\na.txt,{a.txt},${reference('other')}\n`,
  'an unchecked expected_checksum of decoded frames': `file,md5,decoder,expected_checksum\na.ivf,{a.ivf},vp9,${reference('other')}\n`,
  'an unchecked expected_md5 of standard output': `file,md5,output,expected_md5\na.txt,{a.txt},stdout,${reference('other')}\n`,
  'an indented name and MD5 under a place': 'Location: Main archive\n  a.txt\n    MD5: {a.txt}\n',
  'an indented name and MD5 under a long heading': `Source: https://example.org/${'releases/'.repeat(7)}\n  a.txt\n  {a.txt}\n`,
  'a YAML block of names and MD5s': 'files: |\n  a.txt\n  {a.txt}\n  b.txt\n  {b.txt}\n',
  'a remark under a name with an apostrophe':
    "File: 'Tis here.mp3\n  by Somebody\n  MD5: {'Tis here.mp3}\n",
  'equal YAML items around an MD5':
    '- authors:\n  - role: x\n  md5: {a.txt}\n  editors:\n  - role: y\n  path: a.txt\n',
  'a name of 22 characters before md5:': 'Sample_001_L001_R1_raw  md5:{Sample_001_L001_R1_raw}\n',
  'a name of 22 characters before brackets': 'Sample_001_L001_R1_raw  ({Sample_001_L001_R1_raw})\n',
  'a name of 22 characters before MD5=': 'Sample_001_L001_R1_raw  MD5={Sample_001_L001_R1_raw}\n',
  'a YAML block of entries': 'files: |\n  {a.txt}  a.txt\n  {b.txt}  b.txt\n',
  'entries under a title with an apostrophe':
    "Title: '90s hits\n  {a.txt}  a.txt\n  {b.txt}  b.txt\n",
  'expected_md5 for a second file':
    'file,md5,output_file,expected_md5\na.ivf,{a.ivf},a.yuv,{a.yuv}\n',
  'expected_md5 for an output, with a status':
    'file,md5,output,expected_md5,status\nin.csv,{in.csv},out.json,{out.json},done\n',
  'expected_md5 for an output without an extension':
    'file,md5,output,expected_md5\nmain.c,{main.c},bin/main,{bin/main}\n',
  'expected_md5 for a file under an unknown label':
    'file,md5,decoded,expected_md5\na.ivf,{a.ivf},a.yuv,{a.yuv}\n',
  'expected_md5 for a file whose name ends in the first':
    'file,md5,target,expected_md5,status\na.csv,{a.csv},clean_a.csv,{clean_a.csv},done\n',
  'expected_md5 for an output, with sizes':
    'file,size,md5,output,bytes,expected_md5\na.wav,5,{a.wav},a.flac,6,{a.flac}\n',
  'expected_md5 for an output that is unchanged':
    'file,md5,output,expected_md5,status\na.wav,{a.wav},a.flac,{a.flac},unchanged\n',
  'expected_md5 for an output that is a plain word':
    'file,md5,output,expected_md5\nprog.gz,{prog.gz},prog,{prog}\n',
  'expected_md5 for an output, called a checksum':
    'file,md5,output,expected_checksum\nin.txt,{in.txt},result.txt,{result.txt}\n',
  'expected_md5 for a packed download': `file,md5,url,expected_md5\na.csv,{a.csv},https://example.org/a.csv.gz,${reference('other')}\n`,
  'a file and its index in two folders':
    'bam,bai_file,md5,index_md5\nbam/S1.bam,index/S1.bam.bai,{bam/S1.bam},{index/S1.bam.bai}\n',
  'a name of 22 characters': 'Sample_001_L001_R1_raw  {Sample_001_L001_R1_raw}\n',
  'indented fields under a short name': 'file: Makefile\n  size=12\n  md5={Makefile}\n',
  'an indented name under a field': 'release: stable\n  a.txt\n  {a.txt}\n',
  'a NUL after the last line': '{a.txt}  a.txt\n\0',
  'an unrelated checksum beside data_md5': `file,checksum,size,data_md5\na.txt,${reference('other')},5,{a.txt}\n`,
  'a time for a name': 'snapshot,md5\n2024-01-01T10:00:00Z,{2024-01-01T10:00:00Z}\n',
};

export const LOOKALIKE_LISTS = Object.entries(TEMPLATES).map(([title, template]) => ({
  title,
  text: template.replace(/\{(.*?)\}/g, (_, name) => reference(name)),
  files: [...new Set(Array.from(template.matchAll(/\{(.*?)\}/g), ([, name]) => name))],
}));
