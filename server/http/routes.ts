import { logRoutes } from '../audit/log-routes.ts';
import { deliveryRoutes } from '../deliveries/routes/delivery-routes.ts';
import { destinationRoutes } from '../deliveries/routes/destination-routes.ts';
import { inboxRoutes } from '../deliveries/routes/inbox-routes.ts';
import { operationRoutes } from '../operation/operation-routes.ts';
import { backupRoutes } from '../backup/backup-routes.ts';
import { dataServiceRoutes } from '../data-services/routes.ts';
import { jobRoutes } from '../jobs/job-routes.ts';
import { jobOutputRoutes } from '../jobs/output-routes.ts';
import { signInRoutes } from '../sign-in/routes.ts';
import { applicationRoutes } from '../libraries/routes/application-routes.ts';
import { libraryRoutes } from '../libraries/routes/library-routes.ts';
import { readingRoutes } from '../libraries/routes/reading-routes.ts';
import { writingRoutes } from '../libraries/routes/writing-routes.ts';
import { lockRoutes } from '../locks/lock-routes.ts';
import { maintenanceRoutes } from '../maintenance/routes.ts';
import { sharedFileAdminRoutes } from '../shared-files/admin-routes.ts';
import { grantRoutes } from '../shared-files/grant-routes.ts';
import { sharedFileRoutes } from '../shared-files/reader-routes.ts';
import { jobTemplateRoutes } from '../job-templates/routes.ts';
import { scheduleRoutes } from '../schedules/routes.ts';
import { siteRoutes } from '../site/site-routes.ts';
import { tableRoutes } from '../tables/table-routes.ts';
import { userFileReadingRoutes } from '../user-files/routes/reading-routes.ts';
import { userFileTendingRoutes } from '../user-files/routes/tending-routes.ts';
import { userFileWritingRoutes } from '../user-files/routes/writing-routes.ts';
import { groupRoutes } from '../users/group-routes.ts';
import { manyUserRoutes } from '../users/many-routes.ts';
import { profileRoutes } from '../users/profile-routes.ts';
import { userRoutes } from '../users/user-routes.ts';
import { aboutRoutes } from './about-routes.ts';
import { type Api } from './api.ts';
import { connectionRoutes } from './connection-routes.ts';
import { exitRoutes } from './exit-routes.ts';
import { renderRoutes } from './render-routes.ts';

/** Each adds a group of routes. */
export const ROUTES: readonly ((api: Api) => void)[] = [
  // Reports and their data
  renderRoutes,
  maintenanceRoutes,
  dataServiceRoutes,
  connectionRoutes,
  exitRoutes,

  // Jobs
  jobRoutes,
  jobOutputRoutes,

  // Libraries
  libraryRoutes,
  readingRoutes,
  writingRoutes,
  applicationRoutes,
  lockRoutes,

  // Shared files
  sharedFileRoutes,
  sharedFileAdminRoutes,
  grantRoutes,
  tableRoutes,

  // User files
  userFileReadingRoutes,
  userFileWritingRoutes,
  userFileTendingRoutes,

  // Delivery
  destinationRoutes,
  deliveryRoutes,
  inboxRoutes,

  // Schedules
  scheduleRoutes,
  jobTemplateRoutes,

  // Signing in
  signInRoutes,

  // Users
  userRoutes,
  manyUserRoutes,
  groupRoutes,
  profileRoutes,

  // The site
  backupRoutes,
  siteRoutes,
  logRoutes,
  operationRoutes,
  aboutRoutes,
];
