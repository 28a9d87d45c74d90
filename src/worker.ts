// A worker thread. It imports every file that defines a task or an operation, and then serves.
import { port } from '#port';
import './engine/batch-task.js';
import './engine/key-tasks.js';
import './engine/relational-tasks.js';
import { serve } from './engine/serve.js';
import './io/csv/parse-task.js';
import './io/csv/write-task.js';
import './io/json/tasks.js';
import './io/parquet/write-task.js';
import './sql/functions/index.js';
import './sql/generators.js';
import './sql/group-keys.js';
import './sql/screen.js';

serve(port);
