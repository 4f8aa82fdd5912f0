BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('f4a9b2c7d1e6');
CREATE TABLE "assessments" (
	assessment_id VARCHAR(50) NOT NULL, 
	trace_id VARCHAR(50) NOT NULL, 
	name VARCHAR(250) NOT NULL, 
	assessment_type VARCHAR(20) NOT NULL, 
	value TEXT NOT NULL, 
	error TEXT, 
	created_timestamp BIGINT NOT NULL, 
	last_updated_timestamp BIGINT NOT NULL, 
	source_type VARCHAR(50) NOT NULL, 
	source_id VARCHAR(250), 
	run_id VARCHAR(32), 
	span_id VARCHAR(50), 
	rationale TEXT, 
	overrides VARCHAR(50), 
	valid BOOLEAN NOT NULL, 
	assessment_metadata TEXT, 
	experiment_id INTEGER, 
	trace_timestamp_ms BIGINT, 
	aggregate_value FLOAT, 
	is_numeric_value BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT assessments_pk PRIMARY KEY (assessment_id), 
	CONSTRAINT fk_assessments_trace_id FOREIGN KEY(trace_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE budget_policies (
	budget_policy_id VARCHAR(36) NOT NULL, 
	budget_unit VARCHAR(32) NOT NULL, 
	budget_amount FLOAT NOT NULL, 
	duration_unit VARCHAR(32) NOT NULL, 
	duration_value INTEGER NOT NULL, 
	target_scope VARCHAR(32) NOT NULL, 
	budget_action VARCHAR(32) NOT NULL, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, target_value VARCHAR(255), 
	CONSTRAINT budget_policies_pk PRIMARY KEY (budget_policy_id)
);
CREATE TABLE "datasets" (
	dataset_uuid VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(500) NOT NULL, 
	digest VARCHAR(36) NOT NULL, 
	dataset_source_type VARCHAR(36) NOT NULL, 
	dataset_source TEXT NOT NULL, 
	dataset_schema TEXT, 
	dataset_profile TEXT, 
	CONSTRAINT dataset_pk PRIMARY KEY (experiment_id, name, digest), 
	CONSTRAINT fk_datasets_experiment_id_experiments FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
INSERT INTO "datasets" VALUES('f2e9d2c8b7144415ad77a8c9d65349ac',1,'gaussian','188ab14c','code','{"tags": {"dataset": "gaussian"}}',NULL,NULL);
INSERT INTO "datasets" VALUES('a145c3e18b4d4f1c8117e0f9db8cb4f0',2,'gaussian','188ab14c','code','{"tags": {"dataset": "gaussian"}}',NULL,NULL);
INSERT INTO "datasets" VALUES('20089dec38fe4a258d4a3692cf913334',3,'gaussian','188ab14c','code','{"tags": {"dataset": "gaussian"}}',NULL,NULL);
CREATE TABLE endpoint_bindings (
	endpoint_id VARCHAR(36) NOT NULL, 
	resource_type VARCHAR(50) NOT NULL, 
	resource_id VARCHAR(255) NOT NULL, 
	created_at BIGINT NOT NULL, 
	created_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), display_name VARCHAR(255), 
	CONSTRAINT endpoint_bindings_pk PRIMARY KEY (endpoint_id, resource_type, resource_id), 
	CONSTRAINT fk_endpoint_bindings_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE
);
CREATE TABLE endpoint_model_mappings (
	mapping_id VARCHAR(36) NOT NULL, 
	endpoint_id VARCHAR(36) NOT NULL, 
	model_definition_id VARCHAR(36) NOT NULL, 
	weight FLOAT NOT NULL, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, linkage_type VARCHAR(64) DEFAULT 'PRIMARY' NOT NULL, fallback_order INTEGER, 
	CONSTRAINT endpoint_model_mappings_pk PRIMARY KEY (mapping_id), 
	CONSTRAINT fk_endpoint_model_mappings_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE, 
	CONSTRAINT fk_endpoint_model_mappings_model_definition_id FOREIGN KEY(model_definition_id) REFERENCES model_definitions (model_definition_id)
);
CREATE TABLE endpoint_tags (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(5000), 
	endpoint_id VARCHAR(36) NOT NULL, 
	CONSTRAINT endpoint_tag_pk PRIMARY KEY ("key", endpoint_id), 
	CONSTRAINT fk_endpoint_tags_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE
);
CREATE TABLE "endpoints" (
	endpoint_id VARCHAR(36) NOT NULL, 
	name VARCHAR(255), 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	routing_strategy VARCHAR(64), 
	fallback_config_json TEXT, 
	experiment_id INTEGER, 
	usage_tracking BOOLEAN DEFAULT '0' NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT endpoints_pk PRIMARY KEY (endpoint_id), 
	CONSTRAINT fk_endpoints_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE SET NULL, 
	CONSTRAINT uq_endpoints_workspace_name UNIQUE (workspace, name)
);
CREATE TABLE entity_associations (
	association_id VARCHAR(36) NOT NULL, 
	source_type VARCHAR(36) NOT NULL, 
	source_id VARCHAR(36) NOT NULL, 
	destination_type VARCHAR(36) NOT NULL, 
	destination_id VARCHAR(36) NOT NULL, 
	created_time BIGINT, 
	CONSTRAINT entity_associations_pk PRIMARY KEY (source_type, source_id, destination_type, destination_id)
);
CREATE TABLE "evaluation_dataset_records" (
	dataset_record_id VARCHAR(36) NOT NULL, 
	dataset_id VARCHAR(36) NOT NULL, 
	inputs JSON NOT NULL, 
	expectations JSON, 
	tags JSON, 
	source JSON, 
	source_id VARCHAR(36), 
	source_type VARCHAR(255), 
	created_time BIGINT, 
	last_update_time BIGINT, 
	created_by VARCHAR(255), 
	last_updated_by VARCHAR(255), 
	input_hash VARCHAR(64) NOT NULL, outputs JSON, 
	CONSTRAINT evaluation_dataset_records_pk PRIMARY KEY (dataset_record_id), 
	CONSTRAINT fk_evaluation_dataset_records_dataset_id FOREIGN KEY(dataset_id) REFERENCES evaluation_datasets (dataset_id) ON DELETE CASCADE, 
	CONSTRAINT unique_dataset_input UNIQUE (dataset_id, input_hash)
);
CREATE TABLE evaluation_dataset_tags (
	dataset_id VARCHAR(36) NOT NULL, 
	"key" VARCHAR(255) NOT NULL, 
	value VARCHAR(5000), 
	CONSTRAINT evaluation_dataset_tags_pk PRIMARY KEY (dataset_id, "key"), 
	CONSTRAINT fk_evaluation_dataset_tags_dataset_id FOREIGN KEY(dataset_id) REFERENCES evaluation_datasets (dataset_id) ON DELETE CASCADE
);
CREATE TABLE "evaluation_datasets" (
	dataset_id VARCHAR(36) NOT NULL, 
	name VARCHAR(255) NOT NULL, 
	schema TEXT, 
	profile TEXT, 
	digest VARCHAR(64), 
	created_time BIGINT, 
	last_update_time BIGINT, 
	created_by VARCHAR(255), 
	last_updated_by VARCHAR(255), 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT evaluation_datasets_pk PRIMARY KEY (dataset_id)
);
CREATE TABLE "experiment_tags" (
	"key" VARCHAR(250) NOT NULL, 
	value TEXT, 
	experiment_id INTEGER NOT NULL, 
	CONSTRAINT experiment_tag_pk PRIMARY KEY ("key", experiment_id), 
	FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id)
);
INSERT INTO "experiment_tags" VALUES('gradcov.format','3',1);
INSERT INTO "experiment_tags" VALUES('gradcov.in_use','true',1);
INSERT INTO "experiment_tags" VALUES('mlflow.experimentKind','custom_model_development',1);
INSERT INTO "experiment_tags" VALUES('mlflow.sharedViewState.mlp-daa38f708687','{"searchFilter": "tags.`gradcov.in.mlp-daa38f708687` != ''replaced''", "orderByKey": "tags.`gradcov.in.mlp-daa38f708687`", "orderByAsc": true, "selectedColumns": ["metrics.`error/r`", "metrics.`error/r_bound`", "metrics.`mse/test`", "params.`estimator.name`", "attributes.`Dataset`", "attributes.`Source`"], "columnOrder": ["attributes.`Run Name`", "runDateAndNestInfo", "metrics.`error/r`", "metrics.`error/r_bound`", "metrics.`mse/test`", "params.`estimator.name`", "attributes.`Dataset`", "attributes.`Source`"], "columnWidths": {"attributes.`Run Name`": 290, "metrics.`error/r`": 115, "metrics.`error/r_bound`": 115, "metrics.`mse/test`": 115, "params.`estimator.name`": 152, "attributes.`Dataset`": 200, "attributes.`Source`": 110}, "runsHiddenMode": "SHOW_ALL", "groupBy": {"aggregateFunction": "average", "groupByKeys": [{"mode": "param", "groupByData": "estimator.name"}]}, "groupsExpanded": {"param.estimator.name.blocks": false, "param.estimator.name.dense": false, "param.estimator.name.diagonal": false, "param.estimator.name.empirical_fisher": false, "param.estimator.name.kronecker": false, "param.estimator.name.low_rank": false, "param.estimator.name.shrinkage": false}}',1);
INSERT INTO "experiment_tags" VALUES('gradcov.format','3',2);
INSERT INTO "experiment_tags" VALUES('gradcov.in_use','true',2);
INSERT INTO "experiment_tags" VALUES('mlflow.experimentKind','custom_model_development',2);
INSERT INTO "experiment_tags" VALUES('mlflow.sharedViewState.linear-39f5444311e2','{"searchFilter": "tags.`gradcov.in.linear-39f5444311e2` != ''replaced''", "orderByKey": "tags.`gradcov.in.linear-39f5444311e2`", "orderByAsc": true, "selectedColumns": ["metrics.`error/r`", "metrics.`error/r_bound`", "metrics.`mse/test`", "params.`dataset.name`", "attributes.`Dataset`", "attributes.`Source`"], "columnOrder": ["attributes.`Run Name`", "runDateAndNestInfo", "metrics.`error/r`", "metrics.`error/r_bound`", "metrics.`mse/test`", "params.`dataset.name`", "attributes.`Dataset`", "attributes.`Source`"], "columnWidths": {"attributes.`Run Name`": 290, "metrics.`error/r`": 115, "metrics.`error/r_bound`": 115, "metrics.`mse/test`": 115, "params.`dataset.name`": 136, "attributes.`Dataset`": 200, "attributes.`Source`": 110}, "runsHiddenMode": "SHOW_ALL", "groupBy": {"aggregateFunction": "average", "groupByKeys": [{"mode": "param", "groupByData": "dataset.name"}]}, "groupsExpanded": {"param.dataset.name.gaussian": false}}',2);
INSERT INTO "experiment_tags" VALUES('gradcov.format','3',3);
INSERT INTO "experiment_tags" VALUES('gradcov.in_use','true',3);
INSERT INTO "experiment_tags" VALUES('mlflow.experimentKind','custom_model_development',3);
CREATE TABLE "experiments" (
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	artifact_location VARCHAR(256), 
	lifecycle_stage VARCHAR(32), 
	creation_time BIGINT, 
	last_update_time BIGINT, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT experiment_pk PRIMARY KEY (experiment_id), 
	CONSTRAINT experiments_lifecycle_stage CHECK (lifecycle_stage IN ('active', 'deleted')), 
	CONSTRAINT uq_experiments_workspace_name UNIQUE (workspace, name)
);
INSERT INTO "experiments" VALUES(0,'Default','/project/mlruns/0','active',1798146751062,1798146751062,'default');
INSERT INTO "experiments" VALUES(1,'mlp','file:///project/mlruns/artifacts/80e13651','active',1798146755179,1798146755179,'default');
INSERT INTO "experiments" VALUES(2,'linear','file:///project/mlruns/artifacts/15d2489a','active',1798146770514,1798146770514,'default');
INSERT INTO "experiments" VALUES(3,'interrupted','file:///project/mlruns/artifacts/c17bf10e','active',1798146782398,1798146782398,'default');
CREATE TABLE guardrail_configs (
	endpoint_id VARCHAR(36) NOT NULL, 
	guardrail_id VARCHAR(36) NOT NULL, 
	execution_order INTEGER, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT guardrail_configs_pk PRIMARY KEY (endpoint_id, guardrail_id), 
	CONSTRAINT fk_guardrail_configs_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE, 
	CONSTRAINT fk_guardrail_configs_guardrail_id FOREIGN KEY(guardrail_id) REFERENCES guardrails (guardrail_id) ON DELETE CASCADE
);
CREATE TABLE guardrails (
	guardrail_id VARCHAR(36) NOT NULL, 
	name VARCHAR(255) NOT NULL, 
	scorer_id VARCHAR(36) NOT NULL, 
	scorer_version INTEGER NOT NULL, 
	stage VARCHAR(32) NOT NULL, 
	action VARCHAR(32) NOT NULL, 
	action_endpoint_id VARCHAR(36), 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT guardrails_pk PRIMARY KEY (guardrail_id), 
	CONSTRAINT fk_guardrails_scorer_version FOREIGN KEY(scorer_id, scorer_version) REFERENCES scorer_versions (scorer_id, scorer_version), 
	CONSTRAINT fk_guardrails_action_endpoint_id FOREIGN KEY(action_endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE SET NULL
);
CREATE TABLE input_tags (
	input_uuid VARCHAR(36) NOT NULL, 
	name VARCHAR(255) NOT NULL, 
	value VARCHAR(500) NOT NULL, 
	CONSTRAINT input_tags_pk PRIMARY KEY (input_uuid, name)
);
CREATE TABLE inputs (
	input_uuid VARCHAR(36) NOT NULL, 
	source_type VARCHAR(36) NOT NULL, 
	source_id VARCHAR(36) NOT NULL, 
	destination_type VARCHAR(36) NOT NULL, 
	destination_id VARCHAR(36) NOT NULL, step BIGINT DEFAULT '0' NOT NULL, 
	CONSTRAINT inputs_pk PRIMARY KEY (source_type, source_id, destination_type, destination_id)
);
INSERT INTO "inputs" VALUES('ac068058dae440cc9fc446a3084c89fd','DATASET','f2e9d2c8b7144415ad77a8c9d65349ac','RUN','4cf85f981b1340b7997be422737b9c80',0);
INSERT INTO "inputs" VALUES('fddbace753e44fa581397c0b8fb7a9cc','DATASET','f2e9d2c8b7144415ad77a8c9d65349ac','RUN','359f8971ebcc4d1388264819e313379b',0);
INSERT INTO "inputs" VALUES('198ca61033e1409a93429edf9e75e6cd','DATASET','f2e9d2c8b7144415ad77a8c9d65349ac','RUN','129bfc96e7cb45b99610ecf651b93b38',0);
INSERT INTO "inputs" VALUES('fbc74b4b66c24486af074e98aef38927','DATASET','f2e9d2c8b7144415ad77a8c9d65349ac','RUN','72de6db5dbca4e9ba49187bd463f6d1c',0);
INSERT INTO "inputs" VALUES('95d59898a0954081b32e9e6208c9e8c7','DATASET','f2e9d2c8b7144415ad77a8c9d65349ac','RUN','e54ad91e74204ae18442fb9f888dad1b',0);
INSERT INTO "inputs" VALUES('f7200c46a58d4ab5a8fabd4aa212748d','DATASET','f2e9d2c8b7144415ad77a8c9d65349ac','RUN','8f780f456a6c4bc6a1d448df66e1bf62',0);
INSERT INTO "inputs" VALUES('785afa014a884382906064e0fa896cfd','DATASET','f2e9d2c8b7144415ad77a8c9d65349ac','RUN','c9ed6303334f41d9b3f1ed014912757c',0);
INSERT INTO "inputs" VALUES('246a748d5df44d0288ac8626eb4edfa7','DATASET','a145c3e18b4d4f1c8117e0f9db8cb4f0','RUN','8cc1c800522d487eadf4d503cdee63f4',0);
INSERT INTO "inputs" VALUES('bc081ef5f8dd4a0da89cffcaeea5803c','DATASET','a145c3e18b4d4f1c8117e0f9db8cb4f0','RUN','55a126da051244b8846789cd2c81f558',0);
INSERT INTO "inputs" VALUES('f4d45a2632354b6f8d0b75040ada8133','DATASET','20089dec38fe4a258d4a3692cf913334','RUN','4d9a8ab38eb041408090f069d688a999',0);
INSERT INTO "inputs" VALUES('3b9ebcb564af4e01aefe7548a681fe04','DATASET','20089dec38fe4a258d4a3692cf913334','RUN','de4359dfc9d24328804f49b8bd702c68',0);
CREATE TABLE issue_categories (
	issue_id VARCHAR(36) NOT NULL, 
	category_hash VARCHAR(64) NOT NULL, 
	category TEXT NOT NULL, 
	CONSTRAINT issue_categories_pk PRIMARY KEY (issue_id, category_hash), 
	CONSTRAINT fk_issue_categories_issue_id FOREIGN KEY(issue_id) REFERENCES issues (issue_id) ON DELETE CASCADE
);
CREATE TABLE issues (
	issue_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(250) NOT NULL, 
	description TEXT NOT NULL, 
	status VARCHAR(50) NOT NULL, 
	severity VARCHAR(50), 
	root_causes TEXT, 
	source_run_id VARCHAR(32), 
	categories TEXT, 
	created_timestamp BIGINT NOT NULL, 
	last_updated_timestamp BIGINT NOT NULL, 
	created_by VARCHAR(255), last_seen_timestamp BIGINT, last_updated_by VARCHAR(255), metadata TEXT, 
	CONSTRAINT issues_pk PRIMARY KEY (issue_id), 
	CONSTRAINT fk_issues_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE, 
	CONSTRAINT fk_issues_source_run_id FOREIGN KEY(source_run_id) REFERENCES runs (run_uuid) ON DELETE SET NULL
);
CREATE TABLE job_locks (
	lock_key VARCHAR(255) NOT NULL, 
	job_id VARCHAR(36) NOT NULL, 
	acquired_at BIGINT NOT NULL, 
	CONSTRAINT job_locks_pk PRIMARY KEY (lock_key), 
	CONSTRAINT fk_job_locks_job_id FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
CREATE TABLE "jobs" (
	id VARCHAR(36) NOT NULL, 
	creation_time BIGINT NOT NULL, 
	job_name VARCHAR(500) NOT NULL, 
	params TEXT NOT NULL, 
	timeout FLOAT, 
	status INTEGER NOT NULL, 
	result TEXT, 
	retry_count INTEGER NOT NULL, 
	last_update_time BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, status_details JSON, creator VARCHAR(255), executor_backend VARCHAR(255), lease_expires_at BIGINT, status_message TEXT, progress JSON, progress_updated_at BIGINT, token_hash VARCHAR(64), scoped_permissions JSON, next_attempt_at BIGINT, 
	CONSTRAINT jobs_pk PRIMARY KEY (id)
);
CREATE TABLE label_schemas (
	schema_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(250) NOT NULL, 
	type VARCHAR(16) NOT NULL, 
	instruction TEXT, 
	enable_comment BOOLEAN DEFAULT '0' NOT NULL, 
	input_type VARCHAR(32) NOT NULL, 
	input_config TEXT NOT NULL, 
	created_by VARCHAR(255), 
	created_time BIGINT NOT NULL, 
	last_update_time BIGINT NOT NULL, 
	is_default BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT label_schemas_pk PRIMARY KEY (schema_id), 
	CONSTRAINT fk_label_schemas_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE, 
	CONSTRAINT uq_label_schemas_exp_name UNIQUE (experiment_id, name)
);
CREATE TABLE "latest_metrics" (
	"key" VARCHAR(250) NOT NULL, 
	value FLOAT NOT NULL, 
	timestamp BIGINT, 
	step BIGINT NOT NULL, 
	is_nan BOOLEAN NOT NULL, 
	run_uuid VARCHAR(32) NOT NULL, 
	CONSTRAINT latest_metric_pk PRIMARY KEY ("key", run_uuid), 
	FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid), 
	CHECK (is_nan IN (0, 1))
);
INSERT INTO "latest_metrics" VALUES('cost/gradients',20.0,1798146755157,2,0,'4cf85f981b1340b7997be422737b9c80');
INSERT INTO "latest_metrics" VALUES('error/r',6.26302934578448433633e-01,1798146755157,2,0,'4cf85f981b1340b7997be422737b9c80');
INSERT INTO "latest_metrics" VALUES('error/r_clean',9.77086099476200731217e-01,1798146755157,2,0,'4cf85f981b1340b7997be422737b9c80');
INSERT INTO "latest_metrics" VALUES('error/r_clean_scaled',6.6191264860809417847e-01,1798146755157,2,0,'4cf85f981b1340b7997be422737b9c80');
INSERT INTO "latest_metrics" VALUES('error/r_ggn',5.65603275554877327202e-01,1798146755157,2,0,'4cf85f981b1340b7997be422737b9c80');
INSERT INTO "latest_metrics" VALUES('error/r_bound',1.62065930715926898031e+00,1798146755157,2,0,'4cf85f981b1340b7997be422737b9c80');
INSERT INTO "latest_metrics" VALUES('mse/train',9.39940663944271670438e-01,1798146755157,2,0,'4cf85f981b1340b7997be422737b9c80');
INSERT INTO "latest_metrics" VALUES('mse/val',1.19223294621203956822e+00,1798146755157,2,0,'4cf85f981b1340b7997be422737b9c80');
INSERT INTO "latest_metrics" VALUES('mse/test',1.28772893407412647448e+00,1798146755157,2,0,'4cf85f981b1340b7997be422737b9c80');
INSERT INTO "latest_metrics" VALUES('mae/test',9.03435697080567479133e-01,1798146755157,2,0,'4cf85f981b1340b7997be422737b9c80');
INSERT INTO "latest_metrics" VALUES('cost/gradients',20.0,1798146755159,2,0,'359f8971ebcc4d1388264819e313379b');
INSERT INTO "latest_metrics" VALUES('error/r',4.78560877447501364922e-01,1798146755159,2,0,'359f8971ebcc4d1388264819e313379b');
INSERT INTO "latest_metrics" VALUES('error/r_clean',9.67931618015176131741e-01,1798146755159,2,0,'359f8971ebcc4d1388264819e313379b');
INSERT INTO "latest_metrics" VALUES('error/r_clean_scaled',5.29891524307925632086e-01,1798146755159,2,0,'359f8971ebcc4d1388264819e313379b');
INSERT INTO "latest_metrics" VALUES('error/r_ggn',4.37574633145282498869e-01,1798146755159,2,0,'359f8971ebcc4d1388264819e313379b');
INSERT INTO "latest_metrics" VALUES('error/r_bound',1.2211124515662217238e+00,1798146755159,2,0,'359f8971ebcc4d1388264819e313379b');
INSERT INTO "latest_metrics" VALUES('mse/train',9.39940663944271670438e-01,1798146755159,2,0,'359f8971ebcc4d1388264819e313379b');
INSERT INTO "latest_metrics" VALUES('mse/val',1.19223294621203956822e+00,1798146755159,2,0,'359f8971ebcc4d1388264819e313379b');
INSERT INTO "latest_metrics" VALUES('mse/test',1.28772893407412647448e+00,1798146755159,2,0,'359f8971ebcc4d1388264819e313379b');
INSERT INTO "latest_metrics" VALUES('mae/test',9.03435697080567479133e-01,1798146755159,2,0,'359f8971ebcc4d1388264819e313379b');
INSERT INTO "latest_metrics" VALUES('cost/gradients',20.0,1798146755160,2,0,'129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "latest_metrics" VALUES('error/r',8.16366097755285125003e-01,1798146755160,2,0,'129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "latest_metrics" VALUES('error/r_clean',9.88155312827483700566e-01,1798146755160,2,0,'129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "latest_metrics" VALUES('error/r_clean_scaled',8.20818446086843178655e-01,1798146755160,2,0,'129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "latest_metrics" VALUES('error/r_ggn',0.78818140301814,1798146755160,2,0,'129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "latest_metrics" VALUES('error/r_bound',2.01037470489070679846e+00,1798146755160,2,0,'129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "latest_metrics" VALUES('mse/train',9.39940663944271670438e-01,1798146755160,2,0,'129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "latest_metrics" VALUES('mse/val',1.19223294621203956822e+00,1798146755160,2,0,'129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "latest_metrics" VALUES('mse/test',1.28772893407412647448e+00,1798146755160,2,0,'129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "latest_metrics" VALUES('mae/test',9.03435697080567479133e-01,1798146755160,2,0,'129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "latest_metrics" VALUES('cost/gradients',20.0,1798146755161,2,0,'72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "latest_metrics" VALUES('error/r',5.27101898669012802756e-01,1798146755161,2,0,'72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "latest_metrics" VALUES('error/r_clean',9.67931543730122800894e-01,1798146755161,2,0,'72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "latest_metrics" VALUES('error/r_clean_scaled',5.29891041863356671015e-01,1798146755161,2,0,'72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "latest_metrics" VALUES('error/r_ggn',6.46402456982767659177e-01,1798146755161,2,0,'72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "latest_metrics" VALUES('error/r_bound',2.06068569134373102968e+00,1798146755161,2,0,'72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "latest_metrics" VALUES('mse/train',9.39940663944271670438e-01,1798146755161,2,0,'72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "latest_metrics" VALUES('mse/val',1.19223294621203956822e+00,1798146755161,2,0,'72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "latest_metrics" VALUES('mse/test',1.28772893407412647448e+00,1798146755161,2,0,'72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "latest_metrics" VALUES('mae/test',9.03435697080567479133e-01,1798146755161,2,0,'72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "latest_metrics" VALUES('cost/gradients',20.0,1798146755163,2,0,'e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "latest_metrics" VALUES('error/r',6.24271505480327282278e-01,1798146755163,2,0,'e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "latest_metrics" VALUES('error/r_clean',9.77046924782806081033e-01,1798146755163,2,0,'e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "latest_metrics" VALUES('error/r_clean_scaled',6.60761545855120924208e-01,1798146755163,2,0,'e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "latest_metrics" VALUES('error/r_ggn',5.67199881472355671441e-01,1798146755163,2,0,'e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "latest_metrics" VALUES('error/r_bound',1.67053670328711967307e+00,1798146755163,2,0,'e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "latest_metrics" VALUES('mse/train',9.39940663944271670438e-01,1798146755163,2,0,'e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "latest_metrics" VALUES('mse/val',1.19223294621203956822e+00,1798146755163,2,0,'e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "latest_metrics" VALUES('mse/test',1.28772893407412647448e+00,1798146755163,2,0,'e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "latest_metrics" VALUES('mae/test',9.03435697080567479133e-01,1798146755163,2,0,'e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "latest_metrics" VALUES('cost/gradients',20.0,1798146755164,2,0,'8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "latest_metrics" VALUES('error/r',4.78560877447501364922e-01,1798146755164,2,0,'8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "latest_metrics" VALUES('error/r_clean',9.67931618015176131741e-01,1798146755164,2,0,'8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "latest_metrics" VALUES('error/r_clean_scaled',5.29891524307925632086e-01,1798146755164,2,0,'8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "latest_metrics" VALUES('error/r_ggn',4.37574633145282498869e-01,1798146755164,2,0,'8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "latest_metrics" VALUES('error/r_bound',1.2211124515662217238e+00,1798146755164,2,0,'8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "latest_metrics" VALUES('mse/train',9.39940663944271670438e-01,1798146755164,2,0,'8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "latest_metrics" VALUES('mse/val',1.19223294621203956822e+00,1798146755164,2,0,'8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "latest_metrics" VALUES('mse/test',1.28772893407412647448e+00,1798146755164,2,0,'8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "latest_metrics" VALUES('mae/test',9.03435697080567479133e-01,1798146755164,2,0,'8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "latest_metrics" VALUES('cost/gradients',20.0,1798146755165,2,0,'c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "latest_metrics" VALUES('error/r',5.74290437246624763112e-01,1798146755165,2,0,'c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "latest_metrics" VALUES('error/r_clean',9.6793160230656449805e-01,1798146755165,2,0,'c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "latest_metrics" VALUES('error/r_clean_scaled',5.29891526661301459633e-01,1798146755165,2,0,'c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "latest_metrics" VALUES('error/r_ggn',5.41753549760778163602e-01,1798146755165,2,0,'c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "latest_metrics" VALUES('error/r_bound',1.39606674628011773187e+00,1798146755165,2,0,'c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "latest_metrics" VALUES('mse/train',9.39940663944271670438e-01,1798146755165,2,0,'c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "latest_metrics" VALUES('mse/val',1.19223294621203956822e+00,1798146755165,2,0,'c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "latest_metrics" VALUES('mse/test',1.28772893407412647448e+00,1798146755165,2,0,'c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "latest_metrics" VALUES('mae/test',9.03435697080567479133e-01,1798146755165,2,0,'c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "latest_metrics" VALUES('cost/gradients',20.0,1798146770490,2,0,'8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "latest_metrics" VALUES('error/r',9.61477461140700317976e-01,1798146770490,2,0,'8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "latest_metrics" VALUES('error/r_clean',7.68616304536468564201e-01,1798146770490,2,0,'8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "latest_metrics" VALUES('error/r_clean_scaled',4.6441577509267695234e+00,1798146770490,2,0,'8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "latest_metrics" VALUES('error/r_bound',2.07093554193275108943e+00,1798146770490,2,0,'8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "latest_metrics" VALUES('mse/train',3.23927310994894579465e+00,1798146770490,2,0,'8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "latest_metrics" VALUES('mse/val',3.46004470948337239377e+00,1798146770490,2,0,'8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "latest_metrics" VALUES('mse/test',2.44911945424286381367e+00,1798146770490,2,0,'8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "latest_metrics" VALUES('mae/test',1.31883780565112829208e+00,1798146770490,2,0,'8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "latest_metrics" VALUES('weights/distance',8.48609959040232508797e-01,1798146770490,2,0,'8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "latest_metrics" VALUES('risk/exact',3.22934496172417873083e+00,1798146770490,2,0,'8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "latest_metrics" VALUES('risk/estimate',3.79474769853323889989e+00,1798146770490,2,0,'8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "latest_metrics" VALUES('risk/error',5.65402736809060169065e-01,1798146770490,2,0,'8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "latest_metrics" VALUES('risk/adversarial_exact',3.37962925442429,1798146770490,2,0,'8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "latest_metrics" VALUES('risk/adversarial_estimate',3.95743505970450781816e+00,1798146770490,2,0,'8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "latest_metrics" VALUES('risk/debiased',2.6960607738999295968e+00,1798146770490,2,0,'8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "latest_metrics" VALUES('risk/adversarial_debiased',2.8336055054495639105e+00,1798146770490,2,0,'8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "latest_metrics" VALUES('cost/gradients',20.0,1798146770490,2,0,'55a126da051244b8846789cd2c81f558');
INSERT INTO "latest_metrics" VALUES('error/r',5.147996346406397139e-01,1798146770490,2,0,'55a126da051244b8846789cd2c81f558');
INSERT INTO "latest_metrics" VALUES('error/r_clean',8.33932780451845934166e-01,1798146770490,2,0,'55a126da051244b8846789cd2c81f558');
INSERT INTO "latest_metrics" VALUES('error/r_clean_scaled',4.12231464845733253099e+00,1798146770490,2,0,'55a126da051244b8846789cd2c81f558');
INSERT INTO "latest_metrics" VALUES('error/r_bound',1.76729720088794373111e+00,1798146770490,2,0,'55a126da051244b8846789cd2c81f558');
INSERT INTO "latest_metrics" VALUES('mse/train',3.71539059484461597904e+00,1798146770490,2,0,'55a126da051244b8846789cd2c81f558');
INSERT INTO "latest_metrics" VALUES('mse/val',4.28819453097924174755e+00,1798146770490,2,0,'55a126da051244b8846789cd2c81f558');
INSERT INTO "latest_metrics" VALUES('mse/test',1.51999885592663330768e+00,1798146770490,2,0,'55a126da051244b8846789cd2c81f558');
INSERT INTO "latest_metrics" VALUES('mae/test',9.76345149916596710681e-01,1798146770490,2,0,'55a126da051244b8846789cd2c81f558');
INSERT INTO "latest_metrics" VALUES('weights/distance',1.04874676944667122313e+00,1798146770490,2,0,'55a126da051244b8846789cd2c81f558');
INSERT INTO "latest_metrics" VALUES('risk/exact',3.70688479936561421368e+00,1798146770490,2,0,'55a126da051244b8846789cd2c81f558');
INSERT INTO "latest_metrics" VALUES('risk/estimate',2.42032199831138861156e+00,1798146770490,2,0,'55a126da051244b8846789cd2c81f558');
INSERT INTO "latest_metrics" VALUES('risk/error',1.28656280105422560211e+00,1798146770490,2,0,'55a126da051244b8846789cd2c81f558');
INSERT INTO "latest_metrics" VALUES('risk/adversarial_exact',3.90864079546846321377e+00,1798146770490,2,0,'55a126da051244b8846789cd2c81f558');
INSERT INTO "latest_metrics" VALUES('risk/adversarial_estimate',2.58414278626758520118e+00,1798146770490,2,0,'55a126da051244b8846789cd2c81f558');
INSERT INTO "latest_metrics" VALUES('risk/debiased',1.66524149873354154749e+00,1798146770490,2,0,'55a126da051244b8846789cd2c81f558');
INSERT INTO "latest_metrics" VALUES('risk/adversarial_debiased',1.80183185900029196879e+00,1798146770490,2,0,'55a126da051244b8846789cd2c81f558');
CREATE TABLE logged_model_metrics (
	model_id VARCHAR(36) NOT NULL, 
	metric_name VARCHAR(500) NOT NULL, 
	metric_timestamp_ms BIGINT NOT NULL, 
	metric_step BIGINT NOT NULL, 
	metric_value FLOAT, 
	experiment_id INTEGER NOT NULL, 
	run_id VARCHAR(32) NOT NULL, 
	dataset_uuid VARCHAR(36), 
	dataset_name VARCHAR(500), 
	dataset_digest VARCHAR(36), 
	CONSTRAINT logged_model_metrics_pk PRIMARY KEY (model_id, metric_name, metric_timestamp_ms, metric_step, run_id), 
	CONSTRAINT fk_logged_model_metrics_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CONSTRAINT fk_logged_model_metrics_model_id FOREIGN KEY(model_id) REFERENCES logged_models (model_id) ON DELETE CASCADE, 
	CONSTRAINT fk_logged_model_metrics_run_id FOREIGN KEY(run_id) REFERENCES runs (run_uuid) ON DELETE CASCADE
);
CREATE TABLE logged_model_params (
	model_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	param_key VARCHAR(255) NOT NULL, 
	param_value TEXT NOT NULL, 
	CONSTRAINT logged_model_params_pk PRIMARY KEY (model_id, param_key), 
	CONSTRAINT fk_logged_model_params_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CONSTRAINT fk_logged_model_params_model_id FOREIGN KEY(model_id) REFERENCES logged_models (model_id) ON DELETE CASCADE
);
CREATE TABLE logged_model_tags (
	model_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	tag_key VARCHAR(255) NOT NULL, 
	tag_value TEXT NOT NULL, 
	CONSTRAINT logged_model_tags_pk PRIMARY KEY (model_id, tag_key), 
	CONSTRAINT fk_logged_model_tags_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CONSTRAINT fk_logged_model_tags_model_id FOREIGN KEY(model_id) REFERENCES logged_models (model_id) ON DELETE CASCADE
);
CREATE TABLE logged_models (
	model_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(500) NOT NULL, 
	artifact_location VARCHAR(1000) NOT NULL, 
	creation_timestamp_ms BIGINT NOT NULL, 
	last_updated_timestamp_ms BIGINT NOT NULL, 
	status INTEGER NOT NULL, 
	lifecycle_stage VARCHAR(32), 
	model_type VARCHAR(500), 
	source_run_id VARCHAR(32), 
	status_message VARCHAR(1000), 
	CONSTRAINT logged_models_pk PRIMARY KEY (model_id), 
	CONSTRAINT logged_models_lifecycle_stage_check CHECK (lifecycle_stage IN ('active', 'deleted')), 
	CONSTRAINT fk_logged_models_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE mcp_access_endpoints (
	id VARCHAR(36) NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	server_name VARCHAR(256) NOT NULL, 
	server_version VARCHAR(128), 
	server_alias VARCHAR(256), 
	url VARCHAR(2048) NOT NULL, 
	transport_type VARCHAR(32) DEFAULT 'streamable-http' NOT NULL, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT mcp_access_endpoints_pk PRIMARY KEY (id), 
	CONSTRAINT mcp_access_endpoints_server_fkey FOREIGN KEY(workspace, server_name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_aliases (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	alias VARCHAR(256) NOT NULL, 
	version VARCHAR(128) NOT NULL, 
	CONSTRAINT mcp_server_aliases_pk PRIMARY KEY (workspace, name, alias), 
	CONSTRAINT mcp_server_aliases_server_fkey FOREIGN KEY(workspace, name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_tags (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(5000), 
	CONSTRAINT mcp_server_tags_pk PRIMARY KEY (workspace, name, "key"), 
	CONSTRAINT mcp_server_tags_server_fkey FOREIGN KEY(workspace, name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_version_tags (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	version VARCHAR(128) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(5000), 
	CONSTRAINT mcp_server_version_tags_pk PRIMARY KEY (workspace, name, version, "key"), 
	CONSTRAINT mcp_server_version_tags_version_fkey FOREIGN KEY(workspace, name, version) REFERENCES mcp_server_versions (workspace, name, version) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_versions (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	version VARCHAR(128) NOT NULL, 
	version_major INTEGER NOT NULL, 
	version_minor INTEGER NOT NULL, 
	version_patch INTEGER NOT NULL, 
	version_prerelease_sort_key VARCHAR(512) NOT NULL, 
	server_json JSON NOT NULL, 
	status VARCHAR(20) DEFAULT 'draft' NOT NULL, 
	tools JSON, 
	source VARCHAR(512), 
	connect_options JSON, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT mcp_server_versions_pk PRIMARY KEY (workspace, name, version), 
	CONSTRAINT mcp_server_versions_server_fkey FOREIGN KEY(workspace, name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_servers (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	display_name VARCHAR(256), 
	description TEXT, 
	icons JSON, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT mcp_servers_pk PRIMARY KEY (workspace, name)
);
CREATE TABLE "metrics" (
	"key" VARCHAR(250) NOT NULL, 
	value FLOAT NOT NULL, 
	timestamp BIGINT NOT NULL, 
	run_uuid VARCHAR(32) NOT NULL, 
	step BIGINT DEFAULT '0' NOT NULL, 
	is_nan BOOLEAN DEFAULT '0' NOT NULL, 
	CONSTRAINT metric_pk PRIMARY KEY ("key", timestamp, step, run_uuid, value, is_nan), 
	FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid), 
	CHECK (is_nan IN (0, 1))
);
INSERT INTO "metrics" VALUES('cost/gradients',20.0,1798146755157,'4cf85f981b1340b7997be422737b9c80',1,0);
INSERT INTO "metrics" VALUES('error/r',6.7131610885573811398e-01,1798146755157,'4cf85f981b1340b7997be422737b9c80',1,0);
INSERT INTO "metrics" VALUES('error/r_clean',9.69982502137214486204e-01,1798146755157,'4cf85f981b1340b7997be422737b9c80',1,0);
INSERT INTO "metrics" VALUES('error/r_clean_scaled',6.28338178165487315496e-01,1798146755157,'4cf85f981b1340b7997be422737b9c80',1,0);
INSERT INTO "metrics" VALUES('error/r_ggn',4.77734627653611521047e-01,1798146755157,'4cf85f981b1340b7997be422737b9c80',1,0);
INSERT INTO "metrics" VALUES('error/r_bound',1.10491967456860273877e+00,1798146755157,'4cf85f981b1340b7997be422737b9c80',1,0);
INSERT INTO "metrics" VALUES('mse/train',1.06375530988857214254e+00,1798146755157,'4cf85f981b1340b7997be422737b9c80',1,0);
INSERT INTO "metrics" VALUES('mse/val',1.33900585387958770411e+00,1798146755157,'4cf85f981b1340b7997be422737b9c80',1,0);
INSERT INTO "metrics" VALUES('mse/test',1.46348510021955879878e+00,1798146755157,'4cf85f981b1340b7997be422737b9c80',1,0);
INSERT INTO "metrics" VALUES('mae/test',9.58419249858707189559e-01,1798146755157,'4cf85f981b1340b7997be422737b9c80',1,0);
INSERT INTO "metrics" VALUES('cost/gradients',20.0,1798146755157,'4cf85f981b1340b7997be422737b9c80',2,0);
INSERT INTO "metrics" VALUES('error/r',6.26302934578448433633e-01,1798146755157,'4cf85f981b1340b7997be422737b9c80',2,0);
INSERT INTO "metrics" VALUES('error/r_clean',9.77086099476200731217e-01,1798146755157,'4cf85f981b1340b7997be422737b9c80',2,0);
INSERT INTO "metrics" VALUES('error/r_clean_scaled',6.6191264860809417847e-01,1798146755157,'4cf85f981b1340b7997be422737b9c80',2,0);
INSERT INTO "metrics" VALUES('error/r_ggn',5.65603275554877327202e-01,1798146755157,'4cf85f981b1340b7997be422737b9c80',2,0);
INSERT INTO "metrics" VALUES('error/r_bound',1.62065930715926898031e+00,1798146755157,'4cf85f981b1340b7997be422737b9c80',2,0);
INSERT INTO "metrics" VALUES('mse/train',9.39940663944271670438e-01,1798146755157,'4cf85f981b1340b7997be422737b9c80',2,0);
INSERT INTO "metrics" VALUES('mse/val',1.19223294621203956822e+00,1798146755157,'4cf85f981b1340b7997be422737b9c80',2,0);
INSERT INTO "metrics" VALUES('mse/test',1.28772893407412647448e+00,1798146755157,'4cf85f981b1340b7997be422737b9c80',2,0);
INSERT INTO "metrics" VALUES('mae/test',9.03435697080567479133e-01,1798146755157,'4cf85f981b1340b7997be422737b9c80',2,0);
INSERT INTO "metrics" VALUES('cost/gradients',20.0,1798146755159,'359f8971ebcc4d1388264819e313379b',1,0);
INSERT INTO "metrics" VALUES('error/r',0.459894771666233,1798146755159,'359f8971ebcc4d1388264819e313379b',1,0);
INSERT INTO "metrics" VALUES('error/r_clean',9.57575868788548278942e-01,1798146755159,'359f8971ebcc4d1388264819e313379b',1,0);
INSERT INTO "metrics" VALUES('error/r_clean_scaled',4.90854007966118277561e-01,1798146755159,'359f8971ebcc4d1388264819e313379b',1,0);
INSERT INTO "metrics" VALUES('error/r_ggn',3.92481495189400897416e-01,1798146755159,'359f8971ebcc4d1388264819e313379b',1,0);
INSERT INTO "metrics" VALUES('error/r_bound',7.04080147103143150211e-01,1798146755159,'359f8971ebcc4d1388264819e313379b',1,0);
INSERT INTO "metrics" VALUES('mse/train',1.06375530988857214254e+00,1798146755159,'359f8971ebcc4d1388264819e313379b',1,0);
INSERT INTO "metrics" VALUES('mse/val',1.33900585387958770411e+00,1798146755159,'359f8971ebcc4d1388264819e313379b',1,0);
INSERT INTO "metrics" VALUES('mse/test',1.46348510021955879878e+00,1798146755159,'359f8971ebcc4d1388264819e313379b',1,0);
INSERT INTO "metrics" VALUES('mae/test',9.58419249858707189559e-01,1798146755159,'359f8971ebcc4d1388264819e313379b',1,0);
INSERT INTO "metrics" VALUES('cost/gradients',20.0,1798146755159,'359f8971ebcc4d1388264819e313379b',2,0);
INSERT INTO "metrics" VALUES('error/r',4.78560877447501364922e-01,1798146755159,'359f8971ebcc4d1388264819e313379b',2,0);
INSERT INTO "metrics" VALUES('error/r_clean',9.67931618015176131741e-01,1798146755159,'359f8971ebcc4d1388264819e313379b',2,0);
INSERT INTO "metrics" VALUES('error/r_clean_scaled',5.29891524307925632086e-01,1798146755159,'359f8971ebcc4d1388264819e313379b',2,0);
INSERT INTO "metrics" VALUES('error/r_ggn',4.37574633145282498869e-01,1798146755159,'359f8971ebcc4d1388264819e313379b',2,0);
INSERT INTO "metrics" VALUES('error/r_bound',1.2211124515662217238e+00,1798146755159,'359f8971ebcc4d1388264819e313379b',2,0);
INSERT INTO "metrics" VALUES('mse/train',9.39940663944271670438e-01,1798146755159,'359f8971ebcc4d1388264819e313379b',2,0);
INSERT INTO "metrics" VALUES('mse/val',1.19223294621203956822e+00,1798146755159,'359f8971ebcc4d1388264819e313379b',2,0);
INSERT INTO "metrics" VALUES('mse/test',1.28772893407412647448e+00,1798146755159,'359f8971ebcc4d1388264819e313379b',2,0);
INSERT INTO "metrics" VALUES('mae/test',9.03435697080567479133e-01,1798146755159,'359f8971ebcc4d1388264819e313379b',2,0);
INSERT INTO "metrics" VALUES('cost/gradients',20.0,1798146755160,'129bfc96e7cb45b99610ecf651b93b38',1,0);
INSERT INTO "metrics" VALUES('error/r',0.789622207960153,1798146755160,'129bfc96e7cb45b99610ecf651b93b38',1,0);
INSERT INTO "metrics" VALUES('error/r_clean',9.86209603335362339215e-01,1798146755160,'129bfc96e7cb45b99610ecf651b93b38',1,0);
INSERT INTO "metrics" VALUES('error/r_clean_scaled',7.91877269556546248274e-01,1798146755160,'129bfc96e7cb45b99610ecf651b93b38',1,0);
INSERT INTO "metrics" VALUES('error/r_ggn',7.60353457102785235122e-01,1798146755160,'129bfc96e7cb45b99610ecf651b93b38',1,0);
INSERT INTO "metrics" VALUES('error/r_bound',1.55431284723535334535e+00,1798146755160,'129bfc96e7cb45b99610ecf651b93b38',1,0);
INSERT INTO "metrics" VALUES('mse/train',1.06375530988857214254e+00,1798146755160,'129bfc96e7cb45b99610ecf651b93b38',1,0);
INSERT INTO "metrics" VALUES('mse/val',1.33900585387958770411e+00,1798146755160,'129bfc96e7cb45b99610ecf651b93b38',1,0);
INSERT INTO "metrics" VALUES('mse/test',1.46348510021955879878e+00,1798146755160,'129bfc96e7cb45b99610ecf651b93b38',1,0);
INSERT INTO "metrics" VALUES('mae/test',9.58419249858707189559e-01,1798146755160,'129bfc96e7cb45b99610ecf651b93b38',1,0);
INSERT INTO "metrics" VALUES('cost/gradients',20.0,1798146755160,'129bfc96e7cb45b99610ecf651b93b38',2,0);
INSERT INTO "metrics" VALUES('error/r',8.16366097755285125003e-01,1798146755160,'129bfc96e7cb45b99610ecf651b93b38',2,0);
INSERT INTO "metrics" VALUES('error/r_clean',9.88155312827483700566e-01,1798146755160,'129bfc96e7cb45b99610ecf651b93b38',2,0);
INSERT INTO "metrics" VALUES('error/r_clean_scaled',8.20818446086843178655e-01,1798146755160,'129bfc96e7cb45b99610ecf651b93b38',2,0);
INSERT INTO "metrics" VALUES('error/r_ggn',0.78818140301814,1798146755160,'129bfc96e7cb45b99610ecf651b93b38',2,0);
INSERT INTO "metrics" VALUES('error/r_bound',2.01037470489070679846e+00,1798146755160,'129bfc96e7cb45b99610ecf651b93b38',2,0);
INSERT INTO "metrics" VALUES('mse/train',9.39940663944271670438e-01,1798146755160,'129bfc96e7cb45b99610ecf651b93b38',2,0);
INSERT INTO "metrics" VALUES('mse/val',1.19223294621203956822e+00,1798146755160,'129bfc96e7cb45b99610ecf651b93b38',2,0);
INSERT INTO "metrics" VALUES('mse/test',1.28772893407412647448e+00,1798146755160,'129bfc96e7cb45b99610ecf651b93b38',2,0);
INSERT INTO "metrics" VALUES('mae/test',9.03435697080567479133e-01,1798146755160,'129bfc96e7cb45b99610ecf651b93b38',2,0);
INSERT INTO "metrics" VALUES('cost/gradients',20.0,1798146755161,'72de6db5dbca4e9ba49187bd463f6d1c',1,0);
INSERT INTO "metrics" VALUES('error/r',6.88982956048217576316e-01,1798146755161,'72de6db5dbca4e9ba49187bd463f6d1c',1,0);
INSERT INTO "metrics" VALUES('error/r_clean',0.957575824587258,1798146755161,'72de6db5dbca4e9ba49187bd463f6d1c',1,0);
INSERT INTO "metrics" VALUES('error/r_clean_scaled',4.90854461113474360711e-01,1798146755161,'72de6db5dbca4e9ba49187bd463f6d1c',1,0);
INSERT INTO "metrics" VALUES('error/r_ggn',9.66511126066309400606e-01,1798146755161,'72de6db5dbca4e9ba49187bd463f6d1c',1,0);
INSERT INTO "metrics" VALUES('error/r_bound',1.27738296108404658646e+00,1798146755161,'72de6db5dbca4e9ba49187bd463f6d1c',1,0);
INSERT INTO "metrics" VALUES('mse/train',1.06375530988857214254e+00,1798146755161,'72de6db5dbca4e9ba49187bd463f6d1c',1,0);
INSERT INTO "metrics" VALUES('mse/val',1.33900585387958770411e+00,1798146755161,'72de6db5dbca4e9ba49187bd463f6d1c',1,0);
INSERT INTO "metrics" VALUES('mse/test',1.46348510021955879878e+00,1798146755161,'72de6db5dbca4e9ba49187bd463f6d1c',1,0);
INSERT INTO "metrics" VALUES('mae/test',9.58419249858707189559e-01,1798146755161,'72de6db5dbca4e9ba49187bd463f6d1c',1,0);
INSERT INTO "metrics" VALUES('cost/gradients',20.0,1798146755161,'72de6db5dbca4e9ba49187bd463f6d1c',2,0);
INSERT INTO "metrics" VALUES('error/r',5.27101898669012802756e-01,1798146755161,'72de6db5dbca4e9ba49187bd463f6d1c',2,0);
INSERT INTO "metrics" VALUES('error/r_clean',9.67931543730122800894e-01,1798146755161,'72de6db5dbca4e9ba49187bd463f6d1c',2,0);
INSERT INTO "metrics" VALUES('error/r_clean_scaled',5.29891041863356671015e-01,1798146755161,'72de6db5dbca4e9ba49187bd463f6d1c',2,0);
INSERT INTO "metrics" VALUES('error/r_ggn',6.46402456982767659177e-01,1798146755161,'72de6db5dbca4e9ba49187bd463f6d1c',2,0);
INSERT INTO "metrics" VALUES('error/r_bound',2.06068569134373102968e+00,1798146755161,'72de6db5dbca4e9ba49187bd463f6d1c',2,0);
INSERT INTO "metrics" VALUES('mse/train',9.39940663944271670438e-01,1798146755161,'72de6db5dbca4e9ba49187bd463f6d1c',2,0);
INSERT INTO "metrics" VALUES('mse/val',1.19223294621203956822e+00,1798146755161,'72de6db5dbca4e9ba49187bd463f6d1c',2,0);
INSERT INTO "metrics" VALUES('mse/test',1.28772893407412647448e+00,1798146755161,'72de6db5dbca4e9ba49187bd463f6d1c',2,0);
INSERT INTO "metrics" VALUES('mae/test',9.03435697080567479133e-01,1798146755161,'72de6db5dbca4e9ba49187bd463f6d1c',2,0);
INSERT INTO "metrics" VALUES('cost/gradients',20.0,1798146755163,'e54ad91e74204ae18442fb9f888dad1b',1,0);
INSERT INTO "metrics" VALUES('error/r',0.662898907126039,1798146755163,'e54ad91e74204ae18442fb9f888dad1b',1,0);
INSERT INTO "metrics" VALUES('error/r_clean',9.70194994685832701186e-01,1798146755163,'e54ad91e74204ae18442fb9f888dad1b',1,0);
INSERT INTO "metrics" VALUES('error/r_clean_scaled',6.15182387025161259153e-01,1798146755163,'e54ad91e74204ae18442fb9f888dad1b',1,0);
INSERT INTO "metrics" VALUES('error/r_ggn',4.67645926398119859968e-01,1798146755163,'e54ad91e74204ae18442fb9f888dad1b',1,0);
INSERT INTO "metrics" VALUES('error/r_bound',1.1361107411600961381e+00,1798146755163,'e54ad91e74204ae18442fb9f888dad1b',1,0);
INSERT INTO "metrics" VALUES('mse/train',1.06375530988857214254e+00,1798146755163,'e54ad91e74204ae18442fb9f888dad1b',1,0);
INSERT INTO "metrics" VALUES('mse/val',1.33900585387958770411e+00,1798146755163,'e54ad91e74204ae18442fb9f888dad1b',1,0);
INSERT INTO "metrics" VALUES('mse/test',1.46348510021955879878e+00,1798146755163,'e54ad91e74204ae18442fb9f888dad1b',1,0);
INSERT INTO "metrics" VALUES('mae/test',9.58419249858707189559e-01,1798146755163,'e54ad91e74204ae18442fb9f888dad1b',1,0);
INSERT INTO "metrics" VALUES('cost/gradients',20.0,1798146755163,'e54ad91e74204ae18442fb9f888dad1b',2,0);
INSERT INTO "metrics" VALUES('error/r',6.24271505480327282278e-01,1798146755163,'e54ad91e74204ae18442fb9f888dad1b',2,0);
INSERT INTO "metrics" VALUES('error/r_clean',9.77046924782806081033e-01,1798146755163,'e54ad91e74204ae18442fb9f888dad1b',2,0);
INSERT INTO "metrics" VALUES('error/r_clean_scaled',6.60761545855120924208e-01,1798146755163,'e54ad91e74204ae18442fb9f888dad1b',2,0);
INSERT INTO "metrics" VALUES('error/r_ggn',5.67199881472355671441e-01,1798146755163,'e54ad91e74204ae18442fb9f888dad1b',2,0);
INSERT INTO "metrics" VALUES('error/r_bound',1.67053670328711967307e+00,1798146755163,'e54ad91e74204ae18442fb9f888dad1b',2,0);
INSERT INTO "metrics" VALUES('mse/train',9.39940663944271670438e-01,1798146755163,'e54ad91e74204ae18442fb9f888dad1b',2,0);
INSERT INTO "metrics" VALUES('mse/val',1.19223294621203956822e+00,1798146755163,'e54ad91e74204ae18442fb9f888dad1b',2,0);
INSERT INTO "metrics" VALUES('mse/test',1.28772893407412647448e+00,1798146755163,'e54ad91e74204ae18442fb9f888dad1b',2,0);
INSERT INTO "metrics" VALUES('mae/test',9.03435697080567479133e-01,1798146755163,'e54ad91e74204ae18442fb9f888dad1b',2,0);
INSERT INTO "metrics" VALUES('cost/gradients',20.0,1798146755164,'8f780f456a6c4bc6a1d448df66e1bf62',1,0);
INSERT INTO "metrics" VALUES('error/r',0.459894771666233,1798146755164,'8f780f456a6c4bc6a1d448df66e1bf62',1,0);
INSERT INTO "metrics" VALUES('error/r_clean',9.57575868788548278942e-01,1798146755164,'8f780f456a6c4bc6a1d448df66e1bf62',1,0);
INSERT INTO "metrics" VALUES('error/r_clean_scaled',4.90854007966118277561e-01,1798146755164,'8f780f456a6c4bc6a1d448df66e1bf62',1,0);
INSERT INTO "metrics" VALUES('error/r_ggn',3.92481495189400897416e-01,1798146755164,'8f780f456a6c4bc6a1d448df66e1bf62',1,0);
INSERT INTO "metrics" VALUES('error/r_bound',7.04080147103143150211e-01,1798146755164,'8f780f456a6c4bc6a1d448df66e1bf62',1,0);
INSERT INTO "metrics" VALUES('mse/train',1.06375530988857214254e+00,1798146755164,'8f780f456a6c4bc6a1d448df66e1bf62',1,0);
INSERT INTO "metrics" VALUES('mse/val',1.33900585387958770411e+00,1798146755164,'8f780f456a6c4bc6a1d448df66e1bf62',1,0);
INSERT INTO "metrics" VALUES('mse/test',1.46348510021955879878e+00,1798146755164,'8f780f456a6c4bc6a1d448df66e1bf62',1,0);
INSERT INTO "metrics" VALUES('mae/test',9.58419249858707189559e-01,1798146755164,'8f780f456a6c4bc6a1d448df66e1bf62',1,0);
INSERT INTO "metrics" VALUES('cost/gradients',20.0,1798146755164,'8f780f456a6c4bc6a1d448df66e1bf62',2,0);
INSERT INTO "metrics" VALUES('error/r',4.78560877447501364922e-01,1798146755164,'8f780f456a6c4bc6a1d448df66e1bf62',2,0);
INSERT INTO "metrics" VALUES('error/r_clean',9.67931618015176131741e-01,1798146755164,'8f780f456a6c4bc6a1d448df66e1bf62',2,0);
INSERT INTO "metrics" VALUES('error/r_clean_scaled',5.29891524307925632086e-01,1798146755164,'8f780f456a6c4bc6a1d448df66e1bf62',2,0);
INSERT INTO "metrics" VALUES('error/r_ggn',4.37574633145282498869e-01,1798146755164,'8f780f456a6c4bc6a1d448df66e1bf62',2,0);
INSERT INTO "metrics" VALUES('error/r_bound',1.2211124515662217238e+00,1798146755164,'8f780f456a6c4bc6a1d448df66e1bf62',2,0);
INSERT INTO "metrics" VALUES('mse/train',9.39940663944271670438e-01,1798146755164,'8f780f456a6c4bc6a1d448df66e1bf62',2,0);
INSERT INTO "metrics" VALUES('mse/val',1.19223294621203956822e+00,1798146755164,'8f780f456a6c4bc6a1d448df66e1bf62',2,0);
INSERT INTO "metrics" VALUES('mse/test',1.28772893407412647448e+00,1798146755164,'8f780f456a6c4bc6a1d448df66e1bf62',2,0);
INSERT INTO "metrics" VALUES('mae/test',9.03435697080567479133e-01,1798146755164,'8f780f456a6c4bc6a1d448df66e1bf62',2,0);
INSERT INTO "metrics" VALUES('cost/gradients',20.0,1798146755165,'c9ed6303334f41d9b3f1ed014912757c',1,0);
INSERT INTO "metrics" VALUES('error/r',4.87562828692473804181e-01,1798146755165,'c9ed6303334f41d9b3f1ed014912757c',1,0);
INSERT INTO "metrics" VALUES('error/r_clean',9.57575890528514772626e-01,1798146755165,'c9ed6303334f41d9b3f1ed014912757c',1,0);
INSERT INTO "metrics" VALUES('error/r_clean_scaled',4.90854468179079073131e-01,1798146755165,'c9ed6303334f41d9b3f1ed014912757c',1,0);
INSERT INTO "metrics" VALUES('error/r_ggn',4.10651127229090362469e-01,1798146755165,'c9ed6303334f41d9b3f1ed014912757c',1,0);
INSERT INTO "metrics" VALUES('error/r_bound',0.806269151025839,1798146755165,'c9ed6303334f41d9b3f1ed014912757c',1,0);
INSERT INTO "metrics" VALUES('mse/train',1.06375530988857214254e+00,1798146755165,'c9ed6303334f41d9b3f1ed014912757c',1,0);
INSERT INTO "metrics" VALUES('mse/val',1.33900585387958770411e+00,1798146755165,'c9ed6303334f41d9b3f1ed014912757c',1,0);
INSERT INTO "metrics" VALUES('mse/test',1.46348510021955879878e+00,1798146755165,'c9ed6303334f41d9b3f1ed014912757c',1,0);
INSERT INTO "metrics" VALUES('mae/test',9.58419249858707189559e-01,1798146755165,'c9ed6303334f41d9b3f1ed014912757c',1,0);
INSERT INTO "metrics" VALUES('cost/gradients',20.0,1798146755165,'c9ed6303334f41d9b3f1ed014912757c',2,0);
INSERT INTO "metrics" VALUES('error/r',5.74290437246624763112e-01,1798146755165,'c9ed6303334f41d9b3f1ed014912757c',2,0);
INSERT INTO "metrics" VALUES('error/r_clean',9.6793160230656449805e-01,1798146755165,'c9ed6303334f41d9b3f1ed014912757c',2,0);
INSERT INTO "metrics" VALUES('error/r_clean_scaled',5.29891526661301459633e-01,1798146755165,'c9ed6303334f41d9b3f1ed014912757c',2,0);
INSERT INTO "metrics" VALUES('error/r_ggn',5.41753549760778163602e-01,1798146755165,'c9ed6303334f41d9b3f1ed014912757c',2,0);
INSERT INTO "metrics" VALUES('error/r_bound',1.39606674628011773187e+00,1798146755165,'c9ed6303334f41d9b3f1ed014912757c',2,0);
INSERT INTO "metrics" VALUES('mse/train',9.39940663944271670438e-01,1798146755165,'c9ed6303334f41d9b3f1ed014912757c',2,0);
INSERT INTO "metrics" VALUES('mse/val',1.19223294621203956822e+00,1798146755165,'c9ed6303334f41d9b3f1ed014912757c',2,0);
INSERT INTO "metrics" VALUES('mse/test',1.28772893407412647448e+00,1798146755165,'c9ed6303334f41d9b3f1ed014912757c',2,0);
INSERT INTO "metrics" VALUES('mae/test',9.03435697080567479133e-01,1798146755165,'c9ed6303334f41d9b3f1ed014912757c',2,0);
INSERT INTO "metrics" VALUES('cost/gradients',20.0,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',1,0);
INSERT INTO "metrics" VALUES('error/r',6.43573910457705733456e-01,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',1,0);
INSERT INTO "metrics" VALUES('error/r_clean',8.43539104477237122736e-01,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',1,0);
INSERT INTO "metrics" VALUES('error/r_clean_scaled',3.66053486936781968807e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',1,0);
INSERT INTO "metrics" VALUES('error/r_bound',9.08017966946233379132e-01,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',1,0);
INSERT INTO "metrics" VALUES('mse/train',3.43715480534376194299e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',1,0);
INSERT INTO "metrics" VALUES('mse/val',3.68087134552718175939e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',1,0);
INSERT INTO "metrics" VALUES('mse/test',2.61510363212053054127e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',1,0);
INSERT INTO "metrics" VALUES('mae/test',1.36447004228830337524e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',1,0);
INSERT INTO "metrics" VALUES('weights/distance',0.874522760273922,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',1,0);
INSERT INTO "metrics" VALUES('risk/exact',3.42722660421433422683e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',1,0);
INSERT INTO "metrics" VALUES('risk/estimate',4.51541392897875759615e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',1,0);
INSERT INTO "metrics" VALUES('risk/error',1.08818732476442336931e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',1,0);
INSERT INTO "metrics" VALUES('risk/adversarial_exact',3.58762350747604896739e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',1,0);
INSERT INTO "metrics" VALUES('risk/adversarial_estimate',4.69910175806484176064e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',1,0);
INSERT INTO "metrics" VALUES('risk/debiased',3.23656044673406828593e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',1,0);
INSERT INTO "metrics" VALUES('risk/adversarial_debiased',3.39251209359759808847e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',1,0);
INSERT INTO "metrics" VALUES('cost/gradients',20.0,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',2,0);
INSERT INTO "metrics" VALUES('error/r',9.61477461140700317976e-01,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',2,0);
INSERT INTO "metrics" VALUES('error/r_clean',7.68616304536468564201e-01,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',2,0);
INSERT INTO "metrics" VALUES('error/r_clean_scaled',4.6441577509267695234e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',2,0);
INSERT INTO "metrics" VALUES('error/r_bound',2.07093554193275108943e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',2,0);
INSERT INTO "metrics" VALUES('mse/train',3.23927310994894579465e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',2,0);
INSERT INTO "metrics" VALUES('mse/val',3.46004470948337239377e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',2,0);
INSERT INTO "metrics" VALUES('mse/test',2.44911945424286381367e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',2,0);
INSERT INTO "metrics" VALUES('mae/test',1.31883780565112829208e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',2,0);
INSERT INTO "metrics" VALUES('weights/distance',8.48609959040232508797e-01,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',2,0);
INSERT INTO "metrics" VALUES('risk/exact',3.22934496172417873083e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',2,0);
INSERT INTO "metrics" VALUES('risk/estimate',3.79474769853323889989e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',2,0);
INSERT INTO "metrics" VALUES('risk/error',5.65402736809060169065e-01,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',2,0);
INSERT INTO "metrics" VALUES('risk/adversarial_exact',3.37962925442429,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',2,0);
INSERT INTO "metrics" VALUES('risk/adversarial_estimate',3.95743505970450781816e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',2,0);
INSERT INTO "metrics" VALUES('risk/debiased',2.6960607738999295968e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',2,0);
INSERT INTO "metrics" VALUES('risk/adversarial_debiased',2.8336055054495639105e+00,1798146770490,'8cc1c800522d487eadf4d503cdee63f4',2,0);
INSERT INTO "metrics" VALUES('cost/gradients',20.0,1798146770490,'55a126da051244b8846789cd2c81f558',1,0);
INSERT INTO "metrics" VALUES('error/r',0.655610540852383,1798146770490,'55a126da051244b8846789cd2c81f558',1,0);
INSERT INTO "metrics" VALUES('error/r_clean',8.11889618027463288996e-01,1798146770490,'55a126da051244b8846789cd2c81f558',1,0);
INSERT INTO "metrics" VALUES('error/r_clean_scaled',5.46998542373276297468e+00,1798146770490,'55a126da051244b8846789cd2c81f558',1,0);
INSERT INTO "metrics" VALUES('error/r_bound',2.07113964997902266773e+00,1798146770490,'55a126da051244b8846789cd2c81f558',1,0);
INSERT INTO "metrics" VALUES('mse/train',3.92014815479688882859e+00,1798146770490,'55a126da051244b8846789cd2c81f558',1,0);
INSERT INTO "metrics" VALUES('mse/val',4.52798979526937372952e+00,1798146770490,'55a126da051244b8846789cd2c81f558',1,0);
INSERT INTO "metrics" VALUES('mse/test',1.58986596150396586324e+00,1798146770490,'55a126da051244b8846789cd2c81f558',1,0);
INSERT INTO "metrics" VALUES('mae/test',9.9949164560530334711e-01,1798146770490,'55a126da051244b8846789cd2c81f558',1,0);
INSERT INTO "metrics" VALUES('weights/distance',1.07707282255118808045e+00,1798146770490,'55a126da051244b8846789cd2c81f558',1,0);
INSERT INTO "metrics" VALUES('risk/exact',3.91164237456892394106e+00,1798146770490,'55a126da051244b8846789cd2c81f558',1,0);
INSERT INTO "metrics" VALUES('risk/estimate',4.62616305276914108191e+00,1798146770490,'55a126da051244b8846789cd2c81f558',1,0);
INSERT INTO "metrics" VALUES('risk/error',7.1452067820021714084e-01,1798146770490,'55a126da051244b8846789cd2c81f558',1,0);
INSERT INTO "metrics" VALUES('risk/adversarial_exact',4.12823344901947120177e+00,1798146770490,'55a126da051244b8846789cd2c81f558',1,0);
INSERT INTO "metrics" VALUES('risk/adversarial_estimate',4.86131162698574126324e+00,1798146770490,'55a126da051244b8846789cd2c81f558',1,0);
INSERT INTO "metrics" VALUES('risk/debiased',3.3196222895768556782e+00,1798146770490,'55a126da051244b8846789cd2c81f558',1,0);
INSERT INTO "metrics" VALUES('risk/adversarial_debiased',3.51950666444547399791e+00,1798146770490,'55a126da051244b8846789cd2c81f558',1,0);
INSERT INTO "metrics" VALUES('cost/gradients',20.0,1798146770490,'55a126da051244b8846789cd2c81f558',2,0);
INSERT INTO "metrics" VALUES('error/r',5.147996346406397139e-01,1798146770490,'55a126da051244b8846789cd2c81f558',2,0);
INSERT INTO "metrics" VALUES('error/r_clean',8.33932780451845934166e-01,1798146770490,'55a126da051244b8846789cd2c81f558',2,0);
INSERT INTO "metrics" VALUES('error/r_clean_scaled',4.12231464845733253099e+00,1798146770490,'55a126da051244b8846789cd2c81f558',2,0);
INSERT INTO "metrics" VALUES('error/r_bound',1.76729720088794373111e+00,1798146770490,'55a126da051244b8846789cd2c81f558',2,0);
INSERT INTO "metrics" VALUES('mse/train',3.71539059484461597904e+00,1798146770490,'55a126da051244b8846789cd2c81f558',2,0);
INSERT INTO "metrics" VALUES('mse/val',4.28819453097924174755e+00,1798146770490,'55a126da051244b8846789cd2c81f558',2,0);
INSERT INTO "metrics" VALUES('mse/test',1.51999885592663330768e+00,1798146770490,'55a126da051244b8846789cd2c81f558',2,0);
INSERT INTO "metrics" VALUES('mae/test',9.76345149916596710681e-01,1798146770490,'55a126da051244b8846789cd2c81f558',2,0);
INSERT INTO "metrics" VALUES('weights/distance',1.04874676944667122313e+00,1798146770490,'55a126da051244b8846789cd2c81f558',2,0);
INSERT INTO "metrics" VALUES('risk/exact',3.70688479936561421368e+00,1798146770490,'55a126da051244b8846789cd2c81f558',2,0);
INSERT INTO "metrics" VALUES('risk/estimate',2.42032199831138861156e+00,1798146770490,'55a126da051244b8846789cd2c81f558',2,0);
INSERT INTO "metrics" VALUES('risk/error',1.28656280105422560211e+00,1798146770490,'55a126da051244b8846789cd2c81f558',2,0);
INSERT INTO "metrics" VALUES('risk/adversarial_exact',3.90864079546846321377e+00,1798146770490,'55a126da051244b8846789cd2c81f558',2,0);
INSERT INTO "metrics" VALUES('risk/adversarial_estimate',2.58414278626758520118e+00,1798146770490,'55a126da051244b8846789cd2c81f558',2,0);
INSERT INTO "metrics" VALUES('risk/debiased',1.66524149873354154749e+00,1798146770490,'55a126da051244b8846789cd2c81f558',2,0);
INSERT INTO "metrics" VALUES('risk/adversarial_debiased',1.80183185900029196879e+00,1798146770490,'55a126da051244b8846789cd2c81f558',2,0);
CREATE TABLE "model_definitions" (
	model_definition_id VARCHAR(36) NOT NULL, 
	name VARCHAR(255) NOT NULL, 
	secret_id VARCHAR(36), 
	provider VARCHAR(64) NOT NULL, 
	model_name VARCHAR(256) NOT NULL, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT model_definitions_pk PRIMARY KEY (model_definition_id), 
	CONSTRAINT fk_model_definitions_secret_id FOREIGN KEY(secret_id) REFERENCES secrets (secret_id) ON DELETE SET NULL, 
	CONSTRAINT uq_model_definitions_workspace_name UNIQUE (workspace, name)
);
CREATE TABLE "model_version_tags" (
	"key" VARCHAR(250) NOT NULL, 
	value TEXT, 
	name VARCHAR(256) NOT NULL, 
	version INTEGER NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT model_version_tag_pk PRIMARY KEY (workspace, "key", name, version), 
	CONSTRAINT fk_model_version_tags_model_versions FOREIGN KEY(workspace, name, version) REFERENCES model_versions (workspace, name, version) ON UPDATE CASCADE
);
CREATE TABLE "model_versions" (
	name VARCHAR(256) NOT NULL, 
	version INTEGER NOT NULL, 
	creation_time BIGINT, 
	last_updated_time BIGINT, 
	description VARCHAR(5000), 
	user_id VARCHAR(256), 
	current_stage VARCHAR(20), 
	source VARCHAR(500), 
	run_id VARCHAR(32), 
	status VARCHAR(20), 
	status_message VARCHAR(500), 
	run_link VARCHAR(500), 
	storage_location VARCHAR(500), 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT model_version_pk PRIMARY KEY (workspace, name, version), 
	CONSTRAINT fk_model_versions_registered_models FOREIGN KEY(workspace, name) REFERENCES registered_models (workspace, name) ON UPDATE CASCADE
);
CREATE TABLE online_scoring_configs (
	online_scoring_config_id VARCHAR(36) NOT NULL, 
	scorer_id VARCHAR(36) NOT NULL, 
	sample_rate FLOAT NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	filter_string TEXT, 
	CONSTRAINT online_scoring_config_pk PRIMARY KEY (online_scoring_config_id), 
	CONSTRAINT fk_online_scoring_configs_scorer_id FOREIGN KEY(scorer_id) REFERENCES scorers (scorer_id) ON DELETE CASCADE, 
	CONSTRAINT fk_online_scoring_configs_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id)
);
CREATE TABLE "params" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(8000) NOT NULL, 
	run_uuid VARCHAR(32) NOT NULL, 
	CONSTRAINT param_pk PRIMARY KEY ("key", run_uuid), 
	FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid)
);
INSERT INTO "params" VALUES('dataset.name','gaussian','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('dataset._target_','pipeline.data.generated.Generated','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('dataset.rows','320','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('dataset.held_out','32','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('dataset.features','3','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('dataset.std','2.0','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('dataset.noise_std','0.1','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('dataset.noise_shape','gaussian','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('dataset.condition_number','None','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('model.name','mlp','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('model._target_','pipeline.models.mlp.MLP','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('model.hidden','[5]','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('model.bias','True','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('model.activation','relu','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('noise.name','gaussian','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('noise.std','4.0','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('noise.scale','None','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('noise.inherent_std','0.0','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('noise.rescale','False','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('noise.draw','once','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('estimator.name','blocks','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('estimator.passes','None','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('estimator.centre_batches','False','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('estimator.truncate','0.0','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('training.name','minibatch','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('training.start_distance','None','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('training.epochs','2','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('training.lr','0.001','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('training.shuffle','True','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('training.early_stopping','none','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('training.patience','10','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('evaluation.points','2','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('evaluation.spacing','even','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('evaluation.radius','0.1','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('evaluation.matrices','False','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('batch_size','16','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('k','20','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('dtype','float32','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('device','cpu','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('seed','0','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "params" VALUES('dataset.name','gaussian','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('dataset._target_','pipeline.data.generated.Generated','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('dataset.rows','320','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('dataset.held_out','32','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('dataset.features','3','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('dataset.std','2.0','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('dataset.noise_std','0.1','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('dataset.noise_shape','gaussian','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('dataset.condition_number','None','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('model.name','mlp','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('model._target_','pipeline.models.mlp.MLP','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('model.hidden','[5]','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('model.bias','True','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('model.activation','relu','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('noise.name','gaussian','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('noise.std','4.0','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('noise.scale','None','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('noise.inherent_std','0.0','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('noise.rescale','False','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('noise.draw','once','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('estimator.name','dense','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('estimator.passes','None','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('estimator.centre_batches','False','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('estimator.truncate','0.0','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('training.name','minibatch','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('training.start_distance','None','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('training.epochs','2','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('training.lr','0.001','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('training.shuffle','True','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('training.early_stopping','none','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('training.patience','10','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('evaluation.points','2','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('evaluation.spacing','even','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('evaluation.radius','0.1','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('evaluation.matrices','False','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('batch_size','16','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('k','20','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('dtype','float32','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('device','cpu','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('seed','0','359f8971ebcc4d1388264819e313379b');
INSERT INTO "params" VALUES('dataset.name','gaussian','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('dataset._target_','pipeline.data.generated.Generated','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('dataset.rows','320','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('dataset.held_out','32','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('dataset.features','3','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('dataset.std','2.0','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('dataset.noise_std','0.1','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('dataset.noise_shape','gaussian','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('dataset.condition_number','None','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('model.name','mlp','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('model._target_','pipeline.models.mlp.MLP','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('model.hidden','[5]','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('model.bias','True','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('model.activation','relu','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('noise.name','gaussian','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('noise.std','4.0','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('noise.scale','None','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('noise.inherent_std','0.0','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('noise.rescale','False','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('noise.draw','once','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('estimator.name','diagonal','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('estimator.passes','None','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('estimator.centre_batches','False','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('estimator.truncate','0.0','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('training.name','minibatch','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('training.start_distance','None','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('training.epochs','2','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('training.lr','0.001','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('training.shuffle','True','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('training.early_stopping','none','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('training.patience','10','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('evaluation.points','2','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('evaluation.spacing','even','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('evaluation.radius','0.1','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('evaluation.matrices','False','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('batch_size','16','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('k','20','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('dtype','float32','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('device','cpu','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('seed','0','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "params" VALUES('dataset.name','gaussian','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('dataset._target_','pipeline.data.generated.Generated','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('dataset.rows','320','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('dataset.held_out','32','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('dataset.features','3','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('dataset.std','2.0','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('dataset.noise_std','0.1','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('dataset.noise_shape','gaussian','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('dataset.condition_number','None','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('model.name','mlp','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('model._target_','pipeline.models.mlp.MLP','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('model.hidden','[5]','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('model.bias','True','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('model.activation','relu','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('noise.name','gaussian','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('noise.std','4.0','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('noise.scale','None','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('noise.inherent_std','0.0','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('noise.rescale','False','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('noise.draw','once','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('estimator.name','empirical_fisher','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('estimator.passes','None','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('estimator.centre_batches','False','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('estimator.truncate','0.0','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('estimator._target_','pipeline.stages.estimate.baselines.empirical_fisher','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('training.name','minibatch','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('training.start_distance','None','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('training.epochs','2','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('training.lr','0.001','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('training.shuffle','True','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('training.early_stopping','none','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('training.patience','10','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('evaluation.points','2','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('evaluation.spacing','even','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('evaluation.radius','0.1','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('evaluation.matrices','False','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('batch_size','16','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('k','20','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('dtype','float32','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('device','cpu','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('seed','0','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "params" VALUES('dataset.name','gaussian','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('dataset._target_','pipeline.data.generated.Generated','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('dataset.rows','320','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('dataset.held_out','32','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('dataset.features','3','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('dataset.std','2.0','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('dataset.noise_std','0.1','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('dataset.noise_shape','gaussian','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('dataset.condition_number','None','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('model.name','mlp','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('model._target_','pipeline.models.mlp.MLP','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('model.hidden','[5]','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('model.bias','True','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('model.activation','relu','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('noise.name','gaussian','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('noise.std','4.0','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('noise.scale','None','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('noise.inherent_std','0.0','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('noise.rescale','False','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('noise.draw','once','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('estimator.name','kronecker','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('estimator.passes','None','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('estimator.centre_batches','False','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('estimator.truncate','0.0','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('training.name','minibatch','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('training.start_distance','None','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('training.epochs','2','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('training.lr','0.001','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('training.shuffle','True','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('training.early_stopping','none','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('training.patience','10','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('evaluation.points','2','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('evaluation.spacing','even','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('evaluation.radius','0.1','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('evaluation.matrices','False','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('batch_size','16','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('k','20','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('dtype','float32','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('device','cpu','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('seed','0','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "params" VALUES('dataset.name','gaussian','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('dataset._target_','pipeline.data.generated.Generated','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('dataset.rows','320','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('dataset.held_out','32','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('dataset.features','3','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('dataset.std','2.0','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('dataset.noise_std','0.1','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('dataset.noise_shape','gaussian','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('dataset.condition_number','None','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('model.name','mlp','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('model._target_','pipeline.models.mlp.MLP','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('model.hidden','[5]','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('model.bias','True','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('model.activation','relu','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('noise.name','gaussian','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('noise.std','4.0','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('noise.scale','None','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('noise.inherent_std','0.0','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('noise.rescale','False','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('noise.draw','once','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('estimator.name','low_rank','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('estimator.passes','None','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('estimator.centre_batches','False','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('estimator.truncate','0.0','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('training.name','minibatch','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('training.start_distance','None','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('training.epochs','2','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('training.lr','0.001','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('training.shuffle','True','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('training.early_stopping','none','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('training.patience','10','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('evaluation.points','2','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('evaluation.spacing','even','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('evaluation.radius','0.1','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('evaluation.matrices','False','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('batch_size','16','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('k','20','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('dtype','float32','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('device','cpu','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('seed','0','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "params" VALUES('dataset.name','gaussian','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('dataset._target_','pipeline.data.generated.Generated','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('dataset.rows','320','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('dataset.held_out','32','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('dataset.features','3','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('dataset.std','2.0','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('dataset.noise_std','0.1','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('dataset.noise_shape','gaussian','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('dataset.condition_number','None','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('model.name','mlp','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('model._target_','pipeline.models.mlp.MLP','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('model.hidden','[5]','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('model.bias','True','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('model.activation','relu','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('noise.name','gaussian','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('noise.std','4.0','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('noise.scale','None','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('noise.inherent_std','0.0','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('noise.rescale','False','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('noise.draw','once','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('estimator.name','shrinkage','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('estimator.passes','None','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('estimator.centre_batches','False','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('estimator.truncate','0.0','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('estimator._target_','pipeline.stages.estimate.baselines.shrinkage','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('training.name','minibatch','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('training.start_distance','None','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('training.epochs','2','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('training.lr','0.001','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('training.shuffle','True','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('training.early_stopping','none','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('training.patience','10','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('evaluation.points','2','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('evaluation.spacing','even','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('evaluation.radius','0.1','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('evaluation.matrices','False','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('batch_size','16','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('k','20','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('dtype','float32','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('device','cpu','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('seed','0','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "params" VALUES('dataset.name','gaussian','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('dataset._target_','pipeline.data.generated.Generated','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('dataset.rows','320','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('dataset.held_out','32','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('dataset.features','3','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('dataset.std','2.0','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('dataset.noise_std','0.1','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('dataset.noise_shape','gaussian','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('dataset.condition_number','None','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('model.name','linear','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('model._target_','pipeline.models.mlp.MLP','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('model.bias','False','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('noise.name','gaussian','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('noise.std','4.0','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('noise.scale','None','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('noise.inherent_std','0.0','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('noise.rescale','False','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('noise.draw','once','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('estimator.name','dense','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('estimator.passes','None','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('estimator.centre_batches','False','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('estimator.truncate','0.0','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('training.name','minibatch','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('training.start_distance','None','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('training.epochs','2','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('training.lr','0.001','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('training.shuffle','True','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('training.early_stopping','none','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('training.patience','10','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('evaluation.points','2','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('evaluation.spacing','even','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('evaluation.radius','0.1','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('evaluation.matrices','True','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('batch_size','16','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('k','20','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('dtype','float32','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('device','cpu','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('seed','0','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "params" VALUES('dataset.name','gaussian','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('dataset._target_','pipeline.data.generated.Generated','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('dataset.rows','320','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('dataset.held_out','32','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('dataset.features','3','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('dataset.std','2.0','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('dataset.noise_std','0.1','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('dataset.noise_shape','gaussian','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('dataset.condition_number','None','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('model.name','linear','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('model._target_','pipeline.models.mlp.MLP','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('model.bias','False','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('noise.name','gaussian','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('noise.std','4.0','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('noise.scale','None','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('noise.inherent_std','0.0','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('noise.rescale','False','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('noise.draw','once','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('estimator.name','dense','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('estimator.passes','None','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('estimator.centre_batches','False','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('estimator.truncate','0.0','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('training.name','minibatch','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('training.start_distance','None','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('training.epochs','2','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('training.lr','0.001','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('training.shuffle','True','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('training.early_stopping','none','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('training.patience','10','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('evaluation.points','2','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('evaluation.spacing','even','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('evaluation.radius','0.1','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('evaluation.matrices','True','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('batch_size','16','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('k','20','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('dtype','float32','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('device','cpu','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('seed','1','55a126da051244b8846789cd2c81f558');
INSERT INTO "params" VALUES('dataset.name','gaussian','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('dataset._target_','pipeline.data.generated.Generated','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('dataset.rows','320','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('dataset.held_out','32','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('dataset.features','3','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('dataset.std','2.0','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('dataset.noise_std','0.1','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('dataset.noise_shape','gaussian','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('dataset.condition_number','None','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('model.name','linear','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('model._target_','pipeline.models.mlp.MLP','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('model.bias','False','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('noise.name','gaussian','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('noise.std','4.0','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('noise.scale','None','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('noise.inherent_std','0.0','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('noise.rescale','False','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('noise.draw','once','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('estimator.name','dense','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('estimator.passes','None','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('estimator.centre_batches','False','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('estimator.truncate','0.0','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('training.name','preconditioned','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('training.start_distance','None','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('training.epochs','400','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('training.lr','0.001','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('training.early_stopping','none','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('training.patience','10','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('training.optimizer','adam','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('training.precondition','True','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('training.gradient','noisy','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('training.update_every','None','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('training.warmup_epochs','10','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('training.warmup_lr','0.01','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('training.decay','0.5','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('training.damping','0.1','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('evaluation.points','20','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('evaluation.spacing','even','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('evaluation.radius','0.1','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('evaluation.matrices','False','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('batch_size','16','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('k','20','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('dtype','float64','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('device','cpu','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('seed','0','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "params" VALUES('dataset.name','gaussian','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('dataset._target_','pipeline.data.generated.Generated','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('dataset.rows','320','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('dataset.held_out','32','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('dataset.features','3','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('dataset.std','2.0','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('dataset.noise_std','0.1','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('dataset.noise_shape','gaussian','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('dataset.condition_number','None','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('model.name','linear','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('model._target_','pipeline.models.mlp.MLP','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('model.bias','False','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('noise.name','gaussian','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('noise.std','4.0','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('noise.scale','None','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('noise.inherent_std','0.0','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('noise.rescale','False','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('noise.draw','once','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('estimator.name','dense','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('estimator.passes','None','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('estimator.centre_batches','False','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('estimator.truncate','0.0','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('training.name','preconditioned','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('training.start_distance','None','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('training.epochs','400','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('training.lr','0.001','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('training.early_stopping','none','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('training.patience','10','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('training.optimizer','adam','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('training.precondition','True','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('training.gradient','noisy','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('training.update_every','None','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('training.warmup_epochs','10','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('training.warmup_lr','0.01','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('training.decay','0.5','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('training.damping','0.1','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('evaluation.points','20','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('evaluation.spacing','even','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('evaluation.radius','0.1','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('evaluation.matrices','False','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('batch_size','16','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('k','20','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('dtype','float64','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('device','cpu','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "params" VALUES('seed','1','de4359dfc9d24328804f49b8bd702c68');
CREATE TABLE "registered_model_aliases" (
	alias VARCHAR(256) NOT NULL, 
	version INTEGER NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT registered_model_alias_pk PRIMARY KEY (workspace, name, alias), 
	CONSTRAINT fk_registered_model_aliases_registered_models FOREIGN KEY(workspace, name) REFERENCES registered_models (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE "registered_model_tags" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(5000), 
	name VARCHAR(256) NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT registered_model_tag_pk PRIMARY KEY (workspace, "key", name), 
	CONSTRAINT fk_registered_model_tags_registered_models FOREIGN KEY(workspace, name) REFERENCES registered_models (workspace, name) ON UPDATE CASCADE
);
CREATE TABLE "registered_models" (
	name VARCHAR(256) NOT NULL, 
	creation_time BIGINT, 
	last_updated_time BIGINT, 
	description VARCHAR(5000), 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT registered_model_pk PRIMARY KEY (workspace, name)
);
CREATE TABLE review_queue_items (
	queue_id VARCHAR(36) NOT NULL, 
	item_type VARCHAR(16) NOT NULL, 
	item_id VARCHAR(50) NOT NULL, 
	status VARCHAR(16) NOT NULL, 
	completed_by VARCHAR(250), 
	completed_time_ms BIGINT, 
	creation_time_ms BIGINT NOT NULL, 
	last_update_time_ms BIGINT NOT NULL, 
	CONSTRAINT review_queue_items_pk PRIMARY KEY (queue_id, item_id), 
	CONSTRAINT fk_review_queue_items_queue_id FOREIGN KEY(queue_id) REFERENCES review_queues (queue_id) ON DELETE CASCADE
);
CREATE TABLE review_queue_label_schemas (
	queue_id VARCHAR(36) NOT NULL, 
	schema_id VARCHAR(36) NOT NULL, 
	CONSTRAINT review_queue_label_schemas_pk PRIMARY KEY (queue_id, schema_id), 
	CONSTRAINT fk_review_queue_label_schemas_queue_id FOREIGN KEY(queue_id) REFERENCES review_queues (queue_id) ON DELETE CASCADE
);
CREATE TABLE review_queue_users (
	queue_id VARCHAR(36) NOT NULL, 
	user_id VARCHAR(250) NOT NULL, 
	CONSTRAINT review_queue_users_pk PRIMARY KEY (queue_id, user_id), 
	CONSTRAINT fk_review_queue_users_queue_id FOREIGN KEY(queue_id) REFERENCES review_queues (queue_id) ON DELETE CASCADE
);
CREATE TABLE review_queues (
	queue_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(250) NOT NULL, 
	queue_type VARCHAR(16) NOT NULL, 
	created_by VARCHAR(255), 
	creation_time_ms BIGINT NOT NULL, 
	last_update_time_ms BIGINT NOT NULL, 
	name_key VARCHAR(250) NOT NULL, 
	CONSTRAINT review_queues_pk PRIMARY KEY (queue_id), 
	CONSTRAINT fk_review_queues_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE, 
	CONSTRAINT uq_review_queues_experiment_name_key UNIQUE (experiment_id, name_key)
);
CREATE TABLE "runs" (
	run_uuid VARCHAR(32) NOT NULL, 
	name VARCHAR(250), 
	source_type VARCHAR(20), 
	source_name VARCHAR(500), 
	entry_point_name VARCHAR(50), 
	user_id VARCHAR(256), 
	status VARCHAR(9), 
	start_time BIGINT, 
	end_time BIGINT, 
	source_version VARCHAR(50), 
	lifecycle_stage VARCHAR(20), 
	artifact_uri VARCHAR(200), 
	experiment_id INTEGER, deleted_time BIGINT, 
	CONSTRAINT run_pk PRIMARY KEY (run_uuid), 
	CONSTRAINT runs_lifecycle_stage CHECK (lifecycle_stage IN ('active', 'deleted')), 
	CONSTRAINT source_type CHECK (source_type IN ('NOTEBOOK', 'JOB', 'LOCAL', 'UNKNOWN', 'PROJECT')), 
	FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CHECK (status IN ('SCHEDULED', 'FAILED', 'FINISHED', 'RUNNING', 'KILLED'))
);
INSERT INTO "runs" VALUES('4cf85f981b1340b7997be422737b9c80','seed=0 estimator=blocks gaussian mlp dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=2 model.hidden=[5] epochs=2','UNKNOWN','','','user','FINISHED',1798146751478,1798146755157,'','active','file:///project/mlruns/artifacts/80e13651/4cf85f981b1340b7997be422737b9c80/artifacts',1,NULL);
INSERT INTO "runs" VALUES('359f8971ebcc4d1388264819e313379b','seed=0 estimator=dense gaussian mlp dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=2 model.hidden=[5] epochs=2','UNKNOWN','','','user','FINISHED',1798146751480,1798146755159,'','active','file:///project/mlruns/artifacts/80e13651/359f8971ebcc4d1388264819e313379b/artifacts',1,NULL);
INSERT INTO "runs" VALUES('129bfc96e7cb45b99610ecf651b93b38','seed=0 estimator=diagonal gaussian mlp dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=2 model.hidden=[5] epochs=2','UNKNOWN','','','user','FINISHED',1798146751480,1798146755160,'','active','file:///project/mlruns/artifacts/80e13651/129bfc96e7cb45b99610ecf651b93b38/artifacts',1,NULL);
INSERT INTO "runs" VALUES('72de6db5dbca4e9ba49187bd463f6d1c','seed=0 estimator=empirical_fisher gaussian mlp dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=2 model.hidden=[5] epochs=2','UNKNOWN','','','user','FINISHED',1798146751481,1798146755161,'','active','file:///project/mlruns/artifacts/80e13651/72de6db5dbca4e9ba49187bd463f6d1c/artifacts',1,NULL);
INSERT INTO "runs" VALUES('e54ad91e74204ae18442fb9f888dad1b','seed=0 estimator=kronecker gaussian mlp dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=2 model.hidden=[5] epochs=2','UNKNOWN','','','user','FINISHED',1798146751482,1798146755163,'','active','file:///project/mlruns/artifacts/80e13651/e54ad91e74204ae18442fb9f888dad1b/artifacts',1,NULL);
INSERT INTO "runs" VALUES('8f780f456a6c4bc6a1d448df66e1bf62','seed=0 estimator=low_rank gaussian mlp dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=2 model.hidden=[5] epochs=2','UNKNOWN','','','user','FINISHED',1798146751482,1798146755164,'','active','file:///project/mlruns/artifacts/80e13651/8f780f456a6c4bc6a1d448df66e1bf62/artifacts',1,NULL);
INSERT INTO "runs" VALUES('c9ed6303334f41d9b3f1ed014912757c','seed=0 estimator=shrinkage gaussian mlp dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=2 model.hidden=[5] epochs=2','UNKNOWN','','','user','FINISHED',1798146751483,1798146755165,'','active','file:///project/mlruns/artifacts/80e13651/c9ed6303334f41d9b3f1ed014912757c/artifacts',1,NULL);
INSERT INTO "runs" VALUES('35cb50d0385e4aa8b061fbe5c659263a','summary mlp-daa38f708687','UNKNOWN','','','user','FINISHED',1798146758344,1798146758392,'','active','file:///project/mlruns/artifacts/80e13651/35cb50d0385e4aa8b061fbe5c659263a/artifacts',1,NULL);
INSERT INTO "runs" VALUES('8cc1c800522d487eadf4d503cdee63f4','seed=0 gaussian linear dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=2 epochs=2 evaluation.matrices=true','UNKNOWN','','','user','FINISHED',1798146770435,1798146770490,'','active','file:///project/mlruns/artifacts/15d2489a/8cc1c800522d487eadf4d503cdee63f4/artifacts',2,NULL);
INSERT INTO "runs" VALUES('55a126da051244b8846789cd2c81f558','seed=1 gaussian linear dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=2 epochs=2 evaluation.matrices=true','UNKNOWN','','','user','FINISHED',1798146770435,1798146770490,'','active','file:///project/mlruns/artifacts/15d2489a/55a126da051244b8846789cd2c81f558/artifacts',2,NULL);
INSERT INTO "runs" VALUES('d5a836ef403340f5b0cb01d9408c7826','summary linear-39f5444311e2','UNKNOWN','','','user','FINISHED',1798146772941,1798146772987,'','active','file:///project/mlruns/artifacts/15d2489a/d5a836ef403340f5b0cb01d9408c7826/artifacts',2,NULL);
INSERT INTO "runs" VALUES('4d9a8ab38eb041408090f069d688a999','seed=0 gaussian linear dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=20 training=preconditioned epochs=400 decay=0.5 optimizer=adam lr=0.001 dtype=float64','UNKNOWN','','','user','RUNNING',1798146782332,NULL,'','active','file:///project/mlruns/artifacts/c17bf10e/4d9a8ab38eb041408090f069d688a999/artifacts',3,NULL);
INSERT INTO "runs" VALUES('de4359dfc9d24328804f49b8bd702c68','seed=1 gaussian linear dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=20 training=preconditioned epochs=400 decay=0.5 optimizer=adam lr=0.001 dtype=float64','UNKNOWN','','','user','RUNNING',1798146782332,NULL,'','active','file:///project/mlruns/artifacts/c17bf10e/de4359dfc9d24328804f49b8bd702c68/artifacts',3,NULL);
CREATE TABLE scheduler_leases (
	lease_key VARCHAR(255) NOT NULL, 
	acquired_at BIGINT NOT NULL, 
	ttl_seconds INTEGER NOT NULL, 
	CONSTRAINT scheduler_leases_pk PRIMARY KEY (lease_key)
);
CREATE TABLE scorer_versions (
	scorer_id VARCHAR(36) NOT NULL, 
	scorer_version INTEGER NOT NULL, 
	serialized_scorer TEXT NOT NULL, 
	creation_time BIGINT, 
	CONSTRAINT scorer_version_pk PRIMARY KEY (scorer_id, scorer_version), 
	CONSTRAINT fk_scorer_versions_scorer_id FOREIGN KEY(scorer_id) REFERENCES scorers (scorer_id) ON DELETE CASCADE
);
CREATE TABLE scorers (
	experiment_id INTEGER NOT NULL, 
	scorer_name VARCHAR(256) NOT NULL, 
	scorer_id VARCHAR(36) NOT NULL, 
	CONSTRAINT scorer_pk PRIMARY KEY (scorer_id), 
	CONSTRAINT fk_scorers_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE "secrets" (
	secret_id VARCHAR(36) NOT NULL, 
	secret_name VARCHAR(255) NOT NULL, 
	encrypted_value BLOB NOT NULL, 
	wrapped_dek BLOB NOT NULL, 
	kek_version INTEGER NOT NULL, 
	masked_value VARCHAR(500) NOT NULL, 
	provider VARCHAR(64), 
	auth_config TEXT, 
	description TEXT, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT secrets_pk PRIMARY KEY (secret_id), 
	CONSTRAINT uq_secrets_workspace_secret_name UNIQUE (workspace, secret_name)
);
CREATE TABLE skill_aliases (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	alias VARCHAR(256) NOT NULL, 
	version INTEGER NOT NULL, 
	CONSTRAINT skill_aliases_pk PRIMARY KEY (workspace, organization, name, alias), 
	CONSTRAINT skill_aliases_skill_fkey FOREIGN KEY(workspace, organization, name) REFERENCES skills (workspace, organization, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skill_tags (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value TEXT, 
	CONSTRAINT skill_tags_pk PRIMARY KEY (workspace, organization, name, "key"), 
	CONSTRAINT skill_tags_skill_fkey FOREIGN KEY(workspace, organization, name) REFERENCES skills (workspace, organization, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skill_version_tags (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	version INTEGER NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value TEXT, 
	CONSTRAINT skill_version_tags_pk PRIMARY KEY (workspace, organization, name, version, "key"), 
	CONSTRAINT skill_version_tags_version_fkey FOREIGN KEY(workspace, organization, name, version) REFERENCES skill_versions (workspace, organization, name, version) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skill_versions (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	version INTEGER NOT NULL, 
	source_type VARCHAR(20), 
	source VARCHAR(2048), 
	ref VARCHAR(2048), 
	subpath VARCHAR(2048), 
	digest VARCHAR(64), 
	status VARCHAR(20) DEFAULT 'active' NOT NULL, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT skill_versions_pk PRIMARY KEY (workspace, organization, name, version), 
	CONSTRAINT skill_versions_skill_fkey FOREIGN KEY(workspace, organization, name) REFERENCES skills (workspace, organization, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skills (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	description TEXT, 
	icons JSON, 
	search_text TEXT, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT skills_pk PRIMARY KEY (workspace, organization, name)
);
CREATE TABLE span_metrics (
	trace_id VARCHAR(50) NOT NULL, 
	span_id VARCHAR(50) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value FLOAT, 
	CONSTRAINT span_metrics_pk PRIMARY KEY (trace_id, span_id, "key"), 
	CONSTRAINT fk_span_metrics_span FOREIGN KEY(trace_id, span_id) REFERENCES spans (trace_id, span_id) ON DELETE CASCADE
);
CREATE TABLE "spans" (
	trace_id VARCHAR(50) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	span_id VARCHAR(50) NOT NULL, 
	parent_span_id VARCHAR(50), 
	name TEXT, 
	type VARCHAR(500), 
	status VARCHAR(50) NOT NULL, 
	start_time_unix_nano BIGINT NOT NULL, 
	end_time_unix_nano BIGINT, 
	duration_ns BIGINT GENERATED ALWAYS AS (end_time_unix_nano - start_time_unix_nano) STORED, 
	content TEXT NOT NULL, 
	input_cost FLOAT, 
	output_cost FLOAT, 
	total_cost FLOAT, 
	model_name VARCHAR(500), 
	model_provider VARCHAR(500), 
	CONSTRAINT spans_pk PRIMARY KEY (trace_id, span_id), 
	CONSTRAINT fk_spans_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CONSTRAINT fk_spans_trace_id FOREIGN KEY(trace_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE sql_assessment_daily_rollups (
	id INTEGER NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	rollup_day DATE NOT NULL, 
	metric_name VARCHAR(250) NOT NULL, 
	grouping_set VARCHAR(50) NOT NULL, 
	sample_count BIGINT NOT NULL, 
	sum_value FLOAT, 
	min_value FLOAT, 
	max_value FLOAT, 
	CONSTRAINT sql_assessment_daily_rollups_pk PRIMARY KEY (id)
);
CREATE TABLE sql_span_cost_daily_rollups (
	id INTEGER NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	rollup_day DATE NOT NULL, 
	metric_name VARCHAR(250) NOT NULL, 
	grouping_set VARCHAR(50) NOT NULL, 
	model_name VARCHAR(500), 
	model_provider VARCHAR(500), 
	sample_count BIGINT NOT NULL, 
	sum_value FLOAT, 
	min_value FLOAT, 
	max_value FLOAT, 
	CONSTRAINT sql_span_cost_daily_rollups_pk PRIMARY KEY (id)
);
CREATE TABLE sql_trace_metric_daily_rollups (
	id INTEGER NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	rollup_day DATE NOT NULL, 
	metric_name VARCHAR(250) NOT NULL, 
	grouping_set VARCHAR(50) NOT NULL, 
	trace_status VARCHAR(50), 
	sample_count BIGINT NOT NULL, 
	sum_value FLOAT, 
	min_value FLOAT, 
	max_value FLOAT, 
	p50_value FLOAT, 
	p90_value FLOAT, 
	p99_value FLOAT, 
	CONSTRAINT sql_trace_metric_daily_rollups_pk PRIMARY KEY (id)
);
CREATE TABLE sql_trace_rollup_rebuild_queue (
	experiment_id INTEGER NOT NULL, 
	rollup_day DATE NOT NULL, 
	rollup_family VARCHAR(50) NOT NULL, 
	CONSTRAINT sql_trace_rollup_rebuild_queue_pk PRIMARY KEY (experiment_id, rollup_day, rollup_family)
);
CREATE TABLE "tags" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(8000), 
	run_uuid VARCHAR(32) NOT NULL, 
	CONSTRAINT tag_pk PRIMARY KEY ("key", run_uuid), 
	FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid)
);
INSERT INTO "tags" VALUES('gradcov.format','3','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('mlflow.user','user','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('mlflow.source.name','gradcov','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('mlflow.source.type','LOCAL','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('gradcov.command','gradcov model=mlp estimator=blocks dataset.rows=320 dataset.held_out=32 dataset.features=3 ''model.hidden=[5]'' training.epochs=2 batch_size=16 evaluation.points=2 seed=0','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('gradcov.import_paths','[]','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('gradcov.data','188ab14cede8e0161af0767c20e14af0903e32e70bea6a264c91b8b1e36e44f2','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('gradcov.code','2959c2512a1e18ed1029','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('version.gradcov','0.3.0','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('version.torch','2.13.0+cpu','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('version.pandas','3.1.2','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('version.hydra-core','1.3.8','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('version.mlflow','3.18.2','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('version.python','3.11.7','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('gradcov.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('gradcov.in.mlp-daa38f708687','00001','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('gradcov.device','cpu','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('gradcov.version','ad15dc8cd629b2ec590f','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('gradcov.seed','0','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('gradcov.job','/project/outputs/jobs/gaussian-mlp-a5e17afda249','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('gradcov.notes','Training has not converged: its MSE is over 10% above that of least squares. Use more training.epochs, or another training.lr.','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('gradcov.files','{"config.yaml": 742, "estimate.pt": 3751, "log.txt": 364, "metrics.csv": 484, "weights.pt": 2397}','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('mlflow.runName','seed=0 estimator=blocks gaussian mlp dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=2 model.hidden=[5] epochs=2','4cf85f981b1340b7997be422737b9c80');
INSERT INTO "tags" VALUES('gradcov.format','3','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('mlflow.user','user','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('mlflow.source.name','gradcov','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('mlflow.source.type','LOCAL','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('gradcov.command','gradcov model=mlp estimator=dense dataset.rows=320 dataset.held_out=32 dataset.features=3 ''model.hidden=[5]'' training.epochs=2 batch_size=16 evaluation.points=2 seed=0','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('gradcov.import_paths','[]','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('gradcov.data','188ab14cede8e0161af0767c20e14af0903e32e70bea6a264c91b8b1e36e44f2','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('gradcov.code','2959c2512a1e18ed1029','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('version.gradcov','0.3.0','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('version.torch','2.13.0+cpu','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('version.pandas','3.1.2','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('version.hydra-core','1.3.8','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('version.mlflow','3.18.2','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('version.python','3.11.7','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('gradcov.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('gradcov.in.mlp-daa38f708687','00002','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('gradcov.device','cpu','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('gradcov.version','b9efe24e45727ab93893','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('gradcov.seed','0','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('gradcov.job','/project/outputs/jobs/gaussian-mlp-0667e62c9b47','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('gradcov.notes','S rests on too few gradients, so r is above 0.4. Use noise=paired estimator.passes=16, which makes their covariance exact.
Training has not converged: its MSE is over 10% above that of least squares. Use more training.epochs, or another training.lr.','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('gradcov.files','{"config.yaml": 741, "estimate.pt": 3757, "log.txt": 561, "metrics.csv": 485, "weights.pt": 2397}','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('mlflow.runName','seed=0 estimator=dense gaussian mlp dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=2 model.hidden=[5] epochs=2','359f8971ebcc4d1388264819e313379b');
INSERT INTO "tags" VALUES('gradcov.format','3','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('mlflow.user','user','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('mlflow.source.name','gradcov','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('mlflow.source.type','LOCAL','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('gradcov.command','gradcov model=mlp estimator=diagonal dataset.rows=320 dataset.held_out=32 dataset.features=3 ''model.hidden=[5]'' training.epochs=2 batch_size=16 evaluation.points=2 seed=0','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('gradcov.import_paths','[]','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('gradcov.data','188ab14cede8e0161af0767c20e14af0903e32e70bea6a264c91b8b1e36e44f2','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('gradcov.code','2959c2512a1e18ed1029','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('version.gradcov','0.3.0','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('version.torch','2.13.0+cpu','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('version.pandas','3.1.2','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('version.hydra-core','1.3.8','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('version.mlflow','3.18.2','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('version.python','3.11.7','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('gradcov.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('gradcov.in.mlp-daa38f708687','00003','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('gradcov.device','cpu','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('gradcov.version','72ad02e631b5a72ed766','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('gradcov.seed','0','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('gradcov.job','/project/outputs/jobs/gaussian-mlp-8a7424de33eb','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('gradcov.notes','Training has not converged: its MSE is over 10% above that of least squares. Use more training.epochs, or another training.lr.','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('gradcov.files','{"config.yaml": 744, "estimate.pt": 2160, "log.txt": 441, "metrics.csv": 481, "weights.pt": 2397}','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('mlflow.runName','seed=0 estimator=diagonal gaussian mlp dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=2 model.hidden=[5] epochs=2','129bfc96e7cb45b99610ecf651b93b38');
INSERT INTO "tags" VALUES('gradcov.format','3','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('mlflow.user','user','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('mlflow.source.name','gradcov','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('mlflow.source.type','LOCAL','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('gradcov.command','gradcov model=mlp estimator=empirical_fisher dataset.rows=320 dataset.held_out=32 dataset.features=3 ''model.hidden=[5]'' training.epochs=2 batch_size=16 evaluation.points=2 seed=0','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('gradcov.import_paths','[]','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('gradcov.data','188ab14cede8e0161af0767c20e14af0903e32e70bea6a264c91b8b1e36e44f2','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('gradcov.code','2959c2512a1e18ed1029','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('version.gradcov','0.3.0','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('version.torch','2.13.0+cpu','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('version.pandas','3.1.2','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('version.hydra-core','1.3.8','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('version.mlflow','3.18.2','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('version.python','3.11.7','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('gradcov.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('gradcov.in.mlp-daa38f708687','00004','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('gradcov.device','cpu','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('gradcov.version','f789ce5506b4a1d55b50','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('gradcov.seed','0','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('gradcov.job','/project/outputs/jobs/gaussian-mlp-4d02cc73e6f2','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('gradcov.notes','Training has not converged: its MSE is over 10% above that of least squares. Use more training.epochs, or another training.lr.','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('gradcov.files','{"config.yaml": 816, "estimate.pt": 3757, "log.txt": 449, "metrics.csv": 484, "weights.pt": 2397}','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('mlflow.runName','seed=0 estimator=empirical_fisher gaussian mlp dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=2 model.hidden=[5] epochs=2','72de6db5dbca4e9ba49187bd463f6d1c');
INSERT INTO "tags" VALUES('gradcov.format','3','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('mlflow.user','user','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('mlflow.source.name','gradcov','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('mlflow.source.type','LOCAL','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('gradcov.command','gradcov model=mlp estimator=kronecker dataset.rows=320 dataset.held_out=32 dataset.features=3 ''model.hidden=[5]'' training.epochs=2 batch_size=16 evaluation.points=2 seed=0','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('gradcov.import_paths','[]','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('gradcov.data','188ab14cede8e0161af0767c20e14af0903e32e70bea6a264c91b8b1e36e44f2','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('gradcov.code','2959c2512a1e18ed1029','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('version.gradcov','0.3.0','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('version.torch','2.13.0+cpu','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('version.pandas','3.1.2','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('version.hydra-core','1.3.8','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('version.mlflow','3.18.2','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('version.python','3.11.7','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('gradcov.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('gradcov.in.mlp-daa38f708687','00005','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('gradcov.device','cpu','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('gradcov.version','a7b57fcab27d168977ac','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('gradcov.seed','0','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('gradcov.job','/project/outputs/jobs/gaussian-mlp-d0545e5c8a71','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('gradcov.notes','Training has not converged: its MSE is over 10% above that of least squares. Use more training.epochs, or another training.lr.','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('gradcov.files','{"config.yaml": 745, "estimate.pt": 3867, "log.txt": 442, "metrics.csv": 485, "weights.pt": 2397}','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('mlflow.runName','seed=0 estimator=kronecker gaussian mlp dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=2 model.hidden=[5] epochs=2','e54ad91e74204ae18442fb9f888dad1b');
INSERT INTO "tags" VALUES('gradcov.format','3','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('mlflow.user','user','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('mlflow.source.name','gradcov','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('mlflow.source.type','LOCAL','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('gradcov.command','gradcov model=mlp estimator=low_rank dataset.rows=320 dataset.held_out=32 dataset.features=3 ''model.hidden=[5]'' training.epochs=2 batch_size=16 evaluation.points=2 seed=0','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('gradcov.import_paths','[]','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('gradcov.data','188ab14cede8e0161af0767c20e14af0903e32e70bea6a264c91b8b1e36e44f2','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('gradcov.code','2959c2512a1e18ed1029','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('version.gradcov','0.3.0','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('version.torch','2.13.0+cpu','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('version.pandas','3.1.2','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('version.hydra-core','1.3.8','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('version.mlflow','3.18.2','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('version.python','3.11.7','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('gradcov.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('gradcov.in.mlp-daa38f708687','00006','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('gradcov.device','cpu','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('gradcov.version','afbebd92ec7aa1103a9d','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('gradcov.seed','0','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('gradcov.job','/project/outputs/jobs/gaussian-mlp-4982c78a880d','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('gradcov.notes','S rests on too few gradients, so r is above 0.4. Use noise=paired estimator.passes=16, which makes their covariance exact.
Training has not converged: its MSE is over 10% above that of least squares. Use more training.epochs, or another training.lr.','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('gradcov.files','{"config.yaml": 744, "estimate.pt": 3757, "log.txt": 564, "metrics.csv": 485, "weights.pt": 2397}','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('mlflow.runName','seed=0 estimator=low_rank gaussian mlp dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=2 model.hidden=[5] epochs=2','8f780f456a6c4bc6a1d448df66e1bf62');
INSERT INTO "tags" VALUES('gradcov.format','3','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('mlflow.user','user','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('mlflow.source.name','gradcov','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('mlflow.source.type','LOCAL','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('gradcov.command','gradcov model=mlp estimator=shrinkage dataset.rows=320 dataset.held_out=32 dataset.features=3 ''model.hidden=[5]'' training.epochs=2 batch_size=16 evaluation.points=2 seed=0','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('gradcov.import_paths','[]','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('gradcov.data','188ab14cede8e0161af0767c20e14af0903e32e70bea6a264c91b8b1e36e44f2','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('gradcov.code','2959c2512a1e18ed1029','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('version.gradcov','0.3.0','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('version.torch','2.13.0+cpu','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('version.pandas','3.1.2','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('version.hydra-core','1.3.8','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('version.mlflow','3.18.2','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('version.python','3.11.7','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('gradcov.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('gradcov.in.mlp-daa38f708687','00007','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('gradcov.device','cpu','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('gradcov.version','5e3399bbe84bf59f6de6','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('gradcov.seed','0','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('gradcov.job','/project/outputs/jobs/gaussian-mlp-97b52ef4a2ae','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('gradcov.notes','Training has not converged: its MSE is over 10% above that of least squares. Use more training.epochs, or another training.lr.','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('gradcov.files','{"config.yaml": 802, "estimate.pt": 3757, "log.txt": 442, "metrics.csv": 485, "weights.pt": 2397}','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('mlflow.runName','seed=0 estimator=shrinkage gaussian mlp dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=2 model.hidden=[5] epochs=2','c9ed6303334f41d9b3f1ed014912757c');
INSERT INTO "tags" VALUES('gradcov.format','3','35cb50d0385e4aa8b061fbe5c659263a');
INSERT INTO "tags" VALUES('mlflow.user','user','35cb50d0385e4aa8b061fbe5c659263a');
INSERT INTO "tags" VALUES('mlflow.source.name','gradcov','35cb50d0385e4aa8b061fbe5c659263a');
INSERT INTO "tags" VALUES('mlflow.source.type','LOCAL','35cb50d0385e4aa8b061fbe5c659263a');
INSERT INTO "tags" VALUES('gradcov.summary','mlp-daa38f708687','35cb50d0385e4aa8b061fbe5c659263a');
INSERT INTO "tags" VALUES('gradcov.sweep','mlp','35cb50d0385e4aa8b061fbe5c659263a');
INSERT INTO "tags" VALUES('mlflow.runName','summary mlp-daa38f708687','35cb50d0385e4aa8b061fbe5c659263a');
INSERT INTO "tags" VALUES('gradcov.table','1033:505ea701392b','35cb50d0385e4aa8b061fbe5c659263a');
INSERT INTO "tags" VALUES('gradcov.figure','r.png','35cb50d0385e4aa8b061fbe5c659263a');
INSERT INTO "tags" VALUES('gradcov.bytes','53571','35cb50d0385e4aa8b061fbe5c659263a');
INSERT INTO "tags" VALUES('gradcov.finished','7','35cb50d0385e4aa8b061fbe5c659263a');
INSERT INTO "tags" VALUES('mlflow.note.content','| dataset | model | estimator | seeds | error/r | error/r_bound | error/r_clean | error/r_clean_scaled | mse/test |
| --- | --- | --- | --- | --- | --- | --- | --- | --- |
| gaussian | mlp | blocks | 1 | 0.626 | 1.62 | 0.977 | 0.662 | 1.29 |
| gaussian | mlp | dense | 1 | 0.479 | 1.22 | 0.968 | 0.530 | 1.29 |
| gaussian | mlp | diagonal | 1 | 0.816 | 2.01 | 0.988 | 0.821 | 1.29 |
| gaussian | mlp | empirical_fisher | 1 | 0.527 | 2.06 | 0.968 | 0.530 | 1.29 |
| gaussian | mlp | kronecker | 1 | 0.624 | 1.67 | 0.977 | 0.661 | 1.29 |
| gaussian | mlp | low_rank | 1 | 0.479 | 1.22 | 0.968 | 0.530 | 1.29 |
| gaussian | mlp | shrinkage | 1 | 0.574 | 1.40 | 0.968 | 0.530 | 1.29 |

warning (7 of 7 runs): Training has not converged: its MSE is over 10% above that of least squares. Use more training.epochs, or another training.lr.

Rows: all

warning (2 of 7 runs): S rests on too few gradients, so r is above 0.4. Use noise=paired estimator.passes=16, which makes their covariance exact.

Rows: estimator=dense; estimator=low_rank
','35cb50d0385e4aa8b061fbe5c659263a');
INSERT INTO "tags" VALUES('gradcov.view','/experiments/1/runs?workflowType=machine_learning&viewStateShareKey=mlp-daa38f708687','35cb50d0385e4aa8b061fbe5c659263a');
INSERT INTO "tags" VALUES('gradcov.runs','7','35cb50d0385e4aa8b061fbe5c659263a');
INSERT INTO "tags" VALUES('gradcov.command','gradcov -m dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 device=cpu evaluation.points=2 model=mlp ''model.hidden=[5]'' training.epochs=2 estimator=blocks,dense,diagonal,empirical_fisher,kronecker,low_rank,shrinkage experiment.name=mlp','35cb50d0385e4aa8b061fbe5c659263a');
INSERT INTO "tags" VALUES('gradcov.format','3','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('mlflow.user','user','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('mlflow.source.name','gradcov','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('mlflow.source.type','LOCAL','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('gradcov.command','gradcov dataset.rows=320 dataset.held_out=32 dataset.features=3 training.epochs=2 batch_size=16 evaluation.points=2 evaluation.matrices=true seed=0','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('gradcov.import_paths','[]','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('gradcov.data','188ab14cede8e0161af0767c20e14af0903e32e70bea6a264c91b8b1e36e44f2','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('gradcov.code','2959c2512a1e18ed1029','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('version.gradcov','0.3.0','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('version.torch','2.13.0+cpu','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('version.pandas','3.1.2','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('version.hydra-core','1.3.8','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('version.mlflow','3.18.2','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('version.python','3.11.7','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('gradcov.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('gradcov.in.linear-39f5444311e2','00001','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('gradcov.device','cpu','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('gradcov.version','fbf797c0a82a56034409','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('gradcov.seed','0','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('gradcov.job','/project/outputs/jobs/gaussian-linear-9c8faf63f529','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('gradcov.notes','The residuals, and any move of the weights, inflate S by over 10%. Use noise=paired, in which they cancel.
Training has not converged: its MSE is over 10% above that of least squares. Newton steps reach it: training=preconditioned noise=paired estimator.passes=16 training.lr=1 training.epochs=3 training.damping=0','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('gradcov.files','{"config.yaml": 709, "estimate.pt": 2157, "log.txt": 549, "matrices.npz": 2560, "metrics.csv": 867, "weights.pt": 1577}','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('mlflow.runName','seed=0 gaussian linear dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=2 epochs=2 evaluation.matrices=true','8cc1c800522d487eadf4d503cdee63f4');
INSERT INTO "tags" VALUES('gradcov.format','3','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('mlflow.user','user','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('mlflow.source.name','gradcov','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('mlflow.source.type','LOCAL','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('gradcov.command','gradcov dataset.rows=320 dataset.held_out=32 dataset.features=3 training.epochs=2 batch_size=16 evaluation.points=2 evaluation.matrices=true seed=1','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('gradcov.import_paths','[]','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('gradcov.data','188ab14cede8e0161af0767c20e14af0903e32e70bea6a264c91b8b1e36e44f2','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('gradcov.code','2959c2512a1e18ed1029','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('version.gradcov','0.3.0','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('version.torch','2.13.0+cpu','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('version.pandas','3.1.2','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('version.hydra-core','1.3.8','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('version.mlflow','3.18.2','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('version.python','3.11.7','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('gradcov.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('gradcov.in.linear-39f5444311e2','00001','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('gradcov.device','cpu','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('gradcov.version','fbf797c0a82a56034409','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('gradcov.seed','1','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('gradcov.job','/project/outputs/jobs/gaussian-linear-9c8faf63f529','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('gradcov.notes','The residuals, and any move of the weights, inflate S by over 10%. Use noise=paired, in which they cancel.
Training has not converged: its MSE is over 10% above that of least squares. Newton steps reach it: training=preconditioned noise=paired estimator.passes=16 training.lr=1 training.epochs=3 training.damping=0','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('gradcov.files','{"config.yaml": 709, "estimate.pt": 2157, "log.txt": 549, "matrices.npz": 2560, "metrics.csv": 865, "weights.pt": 1577}','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('mlflow.runName','seed=1 gaussian linear dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=2 epochs=2 evaluation.matrices=true','55a126da051244b8846789cd2c81f558');
INSERT INTO "tags" VALUES('gradcov.format','3','d5a836ef403340f5b0cb01d9408c7826');
INSERT INTO "tags" VALUES('mlflow.user','user','d5a836ef403340f5b0cb01d9408c7826');
INSERT INTO "tags" VALUES('mlflow.source.name','gradcov','d5a836ef403340f5b0cb01d9408c7826');
INSERT INTO "tags" VALUES('mlflow.source.type','LOCAL','d5a836ef403340f5b0cb01d9408c7826');
INSERT INTO "tags" VALUES('gradcov.summary','linear-39f5444311e2','d5a836ef403340f5b0cb01d9408c7826');
INSERT INTO "tags" VALUES('gradcov.sweep','linear','d5a836ef403340f5b0cb01d9408c7826');
INSERT INTO "tags" VALUES('mlflow.runName','summary linear-39f5444311e2','d5a836ef403340f5b0cb01d9408c7826');
INSERT INTO "tags" VALUES('gradcov.bytes','16836','d5a836ef403340f5b0cb01d9408c7826');
INSERT INTO "tags" VALUES('gradcov.finished','2','d5a836ef403340f5b0cb01d9408c7826');
INSERT INTO "tags" VALUES('gradcov.table','617:eb7d341200db','d5a836ef403340f5b0cb01d9408c7826');
INSERT INTO "tags" VALUES('gradcov.figure','r.png','d5a836ef403340f5b0cb01d9408c7826');
INSERT INTO "tags" VALUES('gradcov.view','/experiments/2/runs?workflowType=machine_learning&viewStateShareKey=linear-39f5444311e2','d5a836ef403340f5b0cb01d9408c7826');
INSERT INTO "tags" VALUES('mlflow.note.content','| dataset | model | seeds | error/r | error/r_bound | error/r_clean | error/r_clean_scaled | mse/test |
| --- | --- | --- | --- | --- | --- | --- | --- |
| gaussian | linear | 2 | 0.738 ± 0.316 | 1.92 ± 0.21 | 0.801 ± 0.046 | 4.38 ± 0.37 | 1.98 ± 0.66 |

warning (2 of 2 runs): The residuals, and any move of the weights, inflate S by over 10%. Use noise=paired, in which they cancel.

warning (2 of 2 runs): Training has not converged: its MSE is over 10% above that of least squares. Newton steps reach it: training=preconditioned noise=paired estimator.passes=16 training.lr=1 training.epochs=3 training.damping=0
','d5a836ef403340f5b0cb01d9408c7826');
INSERT INTO "tags" VALUES('gradcov.command','gradcov dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 device=cpu evaluation.points=2 training.epochs=2 ''seed=[0,1]'' evaluation.matrices=true experiment.name=linear','d5a836ef403340f5b0cb01d9408c7826');
INSERT INTO "tags" VALUES('gradcov.runs','2','d5a836ef403340f5b0cb01d9408c7826');
INSERT INTO "tags" VALUES('gradcov.format','3','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('mlflow.user','user','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('mlflow.source.name','gradcov','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('mlflow.source.type','LOCAL','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('gradcov.command','gradcov training=preconditioned dataset.rows=320 dataset.held_out=32 dataset.features=3 training.optimizer=adam training.epochs=400 training.lr=0.001 training.decay=0.5 batch_size=16 dtype=float64 evaluation.points=20 seed=0','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('gradcov.import_paths','[]','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('gradcov.data','188ab14cede8e0161af0767c20e14af0903e32e70bea6a264c91b8b1e36e44f2','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('gradcov.code','2959c2512a1e18ed1029','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('version.gradcov','0.3.0','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('version.torch','2.13.0+cpu','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('version.pandas','3.1.2','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('version.hydra-core','1.3.8','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('version.mlflow','3.18.2','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('version.python','3.11.7','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('gradcov.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('gradcov.device','cpu','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('gradcov.version','15fe398e4f642fe141ac','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('gradcov.seed','0','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('gradcov.job','/project/outputs/jobs/gaussian-linear-a37d38285724','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('mlflow.runName','seed=0 gaussian linear dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=20 training=preconditioned epochs=400 decay=0.5 optimizer=adam lr=0.001 dtype=float64','4d9a8ab38eb041408090f069d688a999');
INSERT INTO "tags" VALUES('gradcov.format','3','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('mlflow.user','user','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('mlflow.source.name','gradcov','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('mlflow.source.type','LOCAL','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('gradcov.command','gradcov training=preconditioned dataset.rows=320 dataset.held_out=32 dataset.features=3 training.optimizer=adam training.epochs=400 training.lr=0.001 training.decay=0.5 batch_size=16 dtype=float64 evaluation.points=20 seed=1','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('gradcov.import_paths','[]','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('gradcov.data','188ab14cede8e0161af0767c20e14af0903e32e70bea6a264c91b8b1e36e44f2','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('gradcov.code','2959c2512a1e18ed1029','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('version.gradcov','0.3.0','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('version.torch','2.13.0+cpu','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('version.pandas','3.1.2','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('version.hydra-core','1.3.8','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('version.mlflow','3.18.2','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('version.python','3.11.7','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('gradcov.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','d59170b36bf0ac5e791f2d38efb25e341b9dd838','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('gradcov.device','cpu','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('gradcov.version','15fe398e4f642fe141ac','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('gradcov.seed','1','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('gradcov.job','/project/outputs/jobs/gaussian-linear-a37d38285724','de4359dfc9d24328804f49b8bd702c68');
INSERT INTO "tags" VALUES('mlflow.runName','seed=1 gaussian linear dataset.rows=320 dataset.held_out=32 dataset.features=3 batch_size=16 evaluation.points=20 training=preconditioned epochs=400 decay=0.5 optimizer=adam lr=0.001 dtype=float64','de4359dfc9d24328804f49b8bd702c68');
CREATE TABLE "trace_info" (
	request_id VARCHAR(50) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	timestamp_ms BIGINT NOT NULL, 
	execution_time_ms BIGINT, 
	status VARCHAR(50) NOT NULL, 
	client_request_id VARCHAR(50), 
	request_preview VARCHAR(1000), 
	response_preview VARCHAR(1000), 
	db_payload_generation INTEGER DEFAULT '0' NOT NULL, trace_name VARCHAR(4096), session_id VARCHAR(250), input_tokens BIGINT, output_tokens BIGINT, total_tokens BIGINT, cache_read_input_tokens BIGINT, cache_creation_input_tokens BIGINT, cache_creation_input_tokens_above_1hr BIGINT, input_cost FLOAT, output_cost FLOAT, total_cost FLOAT, 
	CONSTRAINT trace_info_pk PRIMARY KEY (request_id), 
	CONSTRAINT fk_trace_info_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE trace_metrics (
	request_id VARCHAR(50) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value FLOAT, 
	CONSTRAINT trace_metrics_pk PRIMARY KEY (request_id, "key"), 
	CONSTRAINT fk_trace_metrics_request_id FOREIGN KEY(request_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE "trace_request_metadata" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(8000), 
	request_id VARCHAR(50) NOT NULL, 
	CONSTRAINT trace_request_metadata_pk PRIMARY KEY ("key", request_id), 
	CONSTRAINT fk_trace_request_metadata_request_id FOREIGN KEY(request_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE "trace_tags" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(8000), 
	request_id VARCHAR(50) NOT NULL, 
	CONSTRAINT trace_tag_pk PRIMARY KEY ("key", request_id), 
	CONSTRAINT fk_trace_tags_request_id FOREIGN KEY(request_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE webhook_events (
	webhook_id VARCHAR(256) NOT NULL, 
	entity VARCHAR(50) NOT NULL, 
	action VARCHAR(50) NOT NULL, 
	CONSTRAINT webhook_event_pk PRIMARY KEY (webhook_id, entity, action), 
	FOREIGN KEY(webhook_id) REFERENCES webhooks (webhook_id) ON DELETE cascade
);
CREATE TABLE "webhooks" (
	webhook_id VARCHAR(256) NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	description VARCHAR(1000), 
	url VARCHAR(500) NOT NULL, 
	status VARCHAR(20) DEFAULT 'ACTIVE' NOT NULL, 
	secret VARCHAR(1000), 
	creation_timestamp BIGINT, 
	last_updated_timestamp BIGINT, 
	deleted_timestamp BIGINT, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT webhook_pk PRIMARY KEY (webhook_id)
);
CREATE TABLE workspaces (
	name VARCHAR(63) NOT NULL, 
	description TEXT, 
	default_artifact_root TEXT, trace_archival_location TEXT, trace_archival_retention VARCHAR(32), 
	CONSTRAINT workspaces_pk PRIMARY KEY (name)
);
INSERT INTO "workspaces" VALUES('default','Default workspace for legacy resources',NULL,NULL,NULL);
CREATE INDEX index_metrics_run_uuid ON metrics (run_uuid);
CREATE INDEX index_latest_metrics_run_uuid ON latest_metrics (run_uuid);
CREATE INDEX index_inputs_destination_type_destination_id_source_type ON inputs (destination_type, destination_id, source_type);
CREATE INDEX index_inputs_input_uuid ON inputs (input_uuid);
CREATE INDEX index_params_run_uuid ON params (run_uuid);
CREATE INDEX index_trace_tags_request_id ON trace_tags (request_id);
CREATE INDEX index_trace_request_metadata_request_id ON trace_request_metadata (request_id);
CREATE INDEX index_tags_run_uuid ON tags (run_uuid);
CREATE INDEX index_datasets_experiment_id_dataset_source_type ON datasets (experiment_id, dataset_source_type);
CREATE INDEX index_datasets_dataset_uuid ON datasets (dataset_uuid);
CREATE INDEX index_logged_model_metrics_model_id ON logged_model_metrics (model_id);
CREATE INDEX index_entity_associations_association_id ON entity_associations (association_id);
CREATE INDEX index_entity_associations_reverse_lookup ON entity_associations (destination_type, destination_id, source_type, source_id);
CREATE INDEX idx_webhook_events_entity ON webhook_events (entity);
CREATE INDEX idx_webhook_events_action ON webhook_events (action);
CREATE INDEX idx_webhook_events_entity_action ON webhook_events (entity, action);
CREATE UNIQUE INDEX index_scorers_experiment_id_scorer_name ON scorers (experiment_id, scorer_name);
CREATE INDEX index_scorer_versions_scorer_id ON scorer_versions (scorer_id);
CREATE INDEX index_evaluation_dataset_tags_dataset_id ON evaluation_dataset_tags (dataset_id);
CREATE INDEX index_evaluation_dataset_records_dataset_id ON evaluation_dataset_records (dataset_id);
CREATE INDEX index_endpoint_model_mappings_endpoint_id ON endpoint_model_mappings (endpoint_id);
CREATE INDEX index_endpoint_model_mappings_model_definition_id ON endpoint_model_mappings (model_definition_id);
CREATE INDEX index_endpoint_tags_endpoint_id ON endpoint_tags (endpoint_id);
CREATE INDEX index_trace_metrics_request_id ON trace_metrics (request_id);
CREATE UNIQUE INDEX unique_endpoint_model_linkage_mapping ON endpoint_model_mappings (endpoint_id, model_definition_id, linkage_type);
CREATE INDEX index_span_metrics_trace_id_span_id ON span_metrics (trace_id, span_id);
CREATE INDEX index_evaluation_datasets_created_time ON evaluation_datasets (created_time);
CREATE INDEX index_evaluation_datasets_name ON evaluation_datasets (name);
CREATE INDEX idx_webhooks_name ON webhooks (name);
CREATE INDEX idx_webhooks_status ON webhooks (status);
CREATE TRIGGER prevent_secrets_aad_mutation
BEFORE UPDATE ON secrets
FOR EACH ROW
WHEN OLD.secret_id != NEW.secret_id OR OLD.secret_name != NEW.secret_name
BEGIN
    SELECT RAISE(ABORT, 'secret_id and secret_name are immutable (used as AAD in encryption)');
END;
CREATE INDEX index_model_definitions_provider ON model_definitions (provider);
CREATE INDEX index_model_definitions_secret_id ON model_definitions (secret_id);
CREATE INDEX index_jobs_name_status_creation_time ON jobs (job_name, workspace, status, creation_time);
CREATE INDEX idx_experiments_workspace ON experiments (workspace);
CREATE INDEX idx_registered_models_workspace ON registered_models (workspace);
CREATE INDEX idx_experiments_workspace_creation_time ON experiments (workspace, creation_time);
CREATE INDEX idx_evaluation_datasets_workspace ON evaluation_datasets (workspace);
CREATE INDEX idx_webhooks_workspace ON webhooks (workspace);
CREATE INDEX idx_secrets_workspace ON secrets (workspace);
CREATE INDEX idx_endpoints_workspace ON endpoints (workspace);
CREATE INDEX idx_model_definitions_workspace ON model_definitions (workspace);
CREATE INDEX idx_budget_policies_workspace ON budget_policies (workspace);
CREATE INDEX index_issues_experiment_id ON issues (experiment_id);
CREATE INDEX index_issues_source_run_id ON issues (source_run_id);
CREATE INDEX index_issues_status ON issues (status);
CREATE INDEX index_metrics_run_uuid_key_step ON metrics (run_uuid, "key", step);
CREATE INDEX idx_guardrails_workspace ON guardrails (workspace);
CREATE INDEX idx_guardrails_scorer ON guardrails (scorer_id, scorer_version);
CREATE INDEX idx_guardrail_configs_endpoint_id ON guardrail_configs (endpoint_id);
CREATE INDEX idx_guardrail_configs_guardrail_id ON guardrail_configs (guardrail_id);
CREATE INDEX idx_model_version_tags_workspace_name_version ON model_version_tags (workspace, name, version);
CREATE INDEX idx_registered_model_tags_workspace_name ON registered_model_tags (workspace, name);
CREATE INDEX index_label_schemas_experiment_id ON label_schemas (experiment_id);
CREATE INDEX index_review_queues_experiment_id ON review_queues (experiment_id);
CREATE INDEX index_review_queue_users_user_id ON review_queue_users (user_id);
CREATE INDEX index_review_queue_items_queue_id_status ON review_queue_items (queue_id, status);
CREATE INDEX index_review_queue_items_item_id ON review_queue_items (item_id);
CREATE INDEX index_review_queue_label_schemas_schema_id ON review_queue_label_schemas (schema_id);
CREATE INDEX idx_mcp_server_versions_latest ON mcp_server_versions (workspace, name, status, version_major DESC, version_minor DESC, version_patch DESC);
CREATE INDEX ix_mcp_access_endpoints_server_name ON mcp_access_endpoints (workspace, server_name);
CREATE INDEX ix_mcp_access_endpoints_version ON mcp_access_endpoints (workspace, server_name, server_version);
CREATE INDEX ix_mcp_access_endpoints_alias ON mcp_access_endpoints (workspace, server_name, server_alias);
CREATE INDEX idx_budget_policies_target_value ON budget_policies (target_value);
CREATE INDEX index_trace_info_experiment_id_timestamp_ms ON trace_info (experiment_id, timestamp_ms);
CREATE INDEX index_trace_info_timestamp_ms_request_id ON trace_info (timestamp_ms, request_id);
CREATE INDEX index_assessments_trace_id_created_timestamp ON assessments (trace_id, created_timestamp);
CREATE INDEX index_assessments_assessment_type ON assessments (assessment_type);
CREATE INDEX index_assessments_last_updated_timestamp ON assessments (last_updated_timestamp);
CREATE INDEX index_assessments_run_id_created_timestamp ON assessments (run_id, created_timestamp);
CREATE INDEX index_spans_experiment_id_type_status ON spans (experiment_id, type, status);
CREATE INDEX index_spans_experiment_id_duration ON spans (experiment_id, duration_ns);
CREATE INDEX index_spans_experiment_id_status_type ON spans (experiment_id, status, type);
CREATE INDEX index_spans_experiment_id_start_time ON spans (experiment_id, start_time_unix_nano);
CREATE INDEX index_trace_info_experiment_id_session_id ON trace_info (experiment_id, session_id);
CREATE INDEX idx_trace_rollups_lookup ON sql_trace_metric_daily_rollups (experiment_id, rollup_day, metric_name, grouping_set, trace_status);
CREATE INDEX idx_span_cost_rollups_lookup ON sql_span_cost_daily_rollups (experiment_id, rollup_day, metric_name, grouping_set, model_name, model_provider);
CREATE INDEX idx_assessment_rollups_lookup ON sql_assessment_daily_rollups (experiment_id, rollup_day, metric_name, grouping_set);
CREATE INDEX idx_spans_cost_trace_time_cover ON spans (trace_id, start_time_unix_nano);
CREATE INDEX idx_spans_cost_exp_time_cover ON spans (experiment_id, start_time_unix_nano);
CREATE INDEX idx_assessments_exp_trace_ts ON assessments (experiment_id, trace_timestamp_ms);
CREATE INDEX idx_assessments_exp_trace_ts_name ON assessments (experiment_id, trace_timestamp_ms, name);
CREATE INDEX idx_assessments_exp_name_valid ON assessments (experiment_id, name, valid);
CREATE INDEX index_job_locks_job_id ON job_locks (job_id);
CREATE INDEX index_jobs_status_lease_expires_at ON jobs (status, lease_expires_at);
CREATE INDEX ix_skill_versions_latest_lookup ON skill_versions (workspace, organization, name, status, version);
CREATE INDEX ix_skill_versions_digest ON skill_versions (workspace, organization, name, digest);
CREATE INDEX index_issues_experiment_last_seen ON issues (experiment_id, last_seen_timestamp);
CREATE INDEX index_issues_experiment_updated ON issues (experiment_id, last_updated_timestamp);
CREATE INDEX index_issue_categories_hash ON issue_categories (category_hash);
COMMIT;
