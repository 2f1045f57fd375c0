import * as api from 'md5-turbo';
import blueimp from 'md5-turbo/compat/blueimp-md5';
import jsMd5 from 'md5-turbo/compat/js-md5';
import md5 from 'md5-turbo/compat/md5';
import { Md5 } from 'md5-turbo/compat/smithy';
import Spark from 'md5-turbo/compat/spark-md5';
import * as workers from 'md5-turbo/worker';
import { probe } from './probe.mjs';

globalThis.found = probe(api, workers).then((found) => ({
  ...found,
  dropIns: [blueimp('abc'), jsMd5('abc'), md5('abc'), Spark.hash('abc'), new Md5().digestLength],
}));
