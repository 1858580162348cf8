CREATE TABLE users (
    id            bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name          text NOT NULL,
    -- The name without its case, by which it is looked up.
    folded_name   text NOT NULL UNIQUE,
    password_hash text,
    added_at      timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE user_roles (
    user_id    bigint NOT NULL REFERENCES users ON DELETE CASCADE,
    project_id text NOT NULL REFERENCES projects,
    role       text NOT NULL CHECK (role IN ('owner', 'supervisor', 'engineer', 'admin')),
    PRIMARY KEY (user_id, project_id)
);

CREATE TABLE user_tokens (
    id       bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    user_id  bigint NOT NULL REFERENCES users ON DELETE CASCADE,
    digest   bytea NOT NULL UNIQUE,
    added_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE sessions (
    digest      bytea PRIMARY KEY,
    user_id     bigint REFERENCES users ON DELETE CASCADE,
    -- The token that it was begun with, if any. It ends with that token.
    token_id    bigint REFERENCES user_tokens ON DELETE CASCADE,
    -- In place of a user: the cookie, signed with the installation's admin token.
    admin_proof bytea,
    expires_at  timestamptz NOT NULL,
    CHECK ((user_id IS NULL) <> (admin_proof IS NULL))
);
CREATE INDEX sessions_of_user ON sessions (user_id);

-- A slot is a short hash of a name or an address, so there are only so many, and nothing that was typed is kept.
CREATE TABLE sign_in_attempts (
    slot     integer PRIMARY KEY,
    attempts integer NOT NULL,
    ends_at  timestamptz NOT NULL
);
CREATE INDEX sign_in_attempts_ending ON sign_in_attempts (ends_at);
