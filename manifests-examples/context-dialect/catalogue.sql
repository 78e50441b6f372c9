CREATE TABLE branches (id INTEGER PRIMARY KEY, name VARCHAR(100) NOT NULL);
CREATE TABLE readers (card INTEGER PRIMARY KEY, name VARCHAR(100) NOT NULL, home_branch INTEGER NOT NULL, loan_days INTEGER);

INSERT INTO branches (id, name) VALUES (1, 'Harbour Street'), (2, 'Old Mill');
INSERT INTO readers (card, name, home_branch, loan_days) VALUES (1042, 'Ines', 2, NULL), (1043, 'Ravi', 1, 42);
