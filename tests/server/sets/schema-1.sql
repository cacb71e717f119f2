-- A catalog of schema version 1, from pg_dump. Every release must open it, so never change it.
CREATE TABLE public.trawl_catalog (
    only_row boolean DEFAULT true NOT NULL,
    schema_version integer NOT NULL,
    identity bigint NOT NULL,
    revision bigint NOT NULL,
    CONSTRAINT trawl_catalog_only_row_check CHECK (only_row)
);
CREATE TABLE public.trawl_chunks (
    list_number bigint NOT NULL,
    "position" bigint NOT NULL,
    bytes bytea NOT NULL
);
ALTER TABLE ONLY public.trawl_chunks ALTER COLUMN bytes SET STORAGE EXTERNAL;
CREATE SEQUENCE public.trawl_list_numbers
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
CREATE TABLE public.trawl_sets (
    name text NOT NULL COLLATE pg_catalog."C",
    version bigint NOT NULL,
    id text NOT NULL,
    list_number bigint NOT NULL,
    size bigint NOT NULL,
    changed_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT trawl_sets_version_check CHECK ((version > 0))
);
INSERT INTO public.trawl_catalog VALUES (true, 1, 1774789545803358, 7);
INSERT INTO public.trawl_chunks VALUES (7, 0, '\x89545241574c0d0a010000000100000001000000150000000000000001000000000000001503000000636f6466697368009bf824f274a584e4');
INSERT INTO public.trawl_sets VALUES ('fish', 7, 'de163392f1e8426e5a1f59e7ab3fa0ed7d49bd9192ed039988f0c9a448f99f31', 7, 57, '2026-12-24 09:38:06.374357+00');
SELECT pg_catalog.setval('public.trawl_list_numbers', 7, true);
ALTER TABLE ONLY public.trawl_catalog
    ADD CONSTRAINT trawl_catalog_pkey PRIMARY KEY (only_row);
ALTER TABLE ONLY public.trawl_chunks
    ADD CONSTRAINT trawl_chunks_pkey PRIMARY KEY (list_number, "position");
ALTER TABLE ONLY public.trawl_sets
    ADD CONSTRAINT trawl_sets_pkey PRIMARY KEY (name);
